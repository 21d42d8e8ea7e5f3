"""ROS 2 nodes, their messages and graphs, and bags. Topics and parameters are the interface."""
