"""Tools for the compiled inner loops."""

from hpf_core.kernels import cache_folder

cache_folder.ensure_cache_folder()  # before any kernel is defined
