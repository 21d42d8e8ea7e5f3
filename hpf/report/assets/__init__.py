"""The markup, style and scripts that every report carries."""
