"""A trial's way, from its files to its estimates."""
