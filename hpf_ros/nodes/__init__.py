"""One node a file. Each converts messages, calls an algorithm, and publishes its result."""
