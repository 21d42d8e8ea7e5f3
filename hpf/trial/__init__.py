"""One trial: its inputs, and each stage of its estimate. Start reading at way.py."""
