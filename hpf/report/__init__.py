"""Self-contained HTML reports. `estimate` is one; the other modules are parts for any report."""
