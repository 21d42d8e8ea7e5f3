"""Each graph of nodes once, for `ros2 launch` and for `hpf live`."""
