"""Tools for the compiled inner loops."""
