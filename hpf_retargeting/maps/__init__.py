"""The maps that ship with hpf."""
