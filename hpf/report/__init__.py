"""Self-contained HTML reports.

`estimate`, `retarget` and `simulate` are the reports. Modules not named after one are their parts.
"""
