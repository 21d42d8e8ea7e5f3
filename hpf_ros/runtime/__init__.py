"""What every node stands on: its base, parameters, health and process."""
