"""Signals in time: filters, derivatives, gaps and clocks."""
