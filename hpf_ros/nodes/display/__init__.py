"""The nodes that show a person or a robot."""
