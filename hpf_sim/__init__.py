"""MuJoCo plants, and the scenarios that close the loop."""
