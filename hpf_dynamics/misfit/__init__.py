"""How far measured forces are from what the motion needs, and which correction closes the gap."""
