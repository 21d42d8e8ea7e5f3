"""How a person moves, and how hard each joint works."""
