"""What bears weight besides the feet: a seat, the knees, the hands or the whole body."""
