"""The files that labs have: motion, forces, and the text tables under both."""
