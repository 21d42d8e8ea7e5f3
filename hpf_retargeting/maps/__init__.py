"""The maps that ship with hpf.

A file NAME.yaml here makes NAME a robot. A line in `hpf_model.robots.INSTALLED_ROBOTS` says where
its URDF is, and without one the user gives it.
"""
