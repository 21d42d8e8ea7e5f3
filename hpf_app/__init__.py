"""The `hpf` command. Its Python modules are private."""
