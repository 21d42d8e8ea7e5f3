"""The nodes on a robot's side."""
