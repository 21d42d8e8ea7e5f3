"""What can be wrong with a trial, one file a finding. `catalogue.py` lists them."""
