"""The nodes that follow a person."""
