"""The torques' standard deviations, one file a cause. `deviations.py` sums them."""
