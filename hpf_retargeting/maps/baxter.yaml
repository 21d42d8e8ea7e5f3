# Baxter, from example-robot-data.
format_version: 1
fixed_base: true
links:
  Head: head
  LeftUpperArm: left_upper_elbow
  LeftForeArm: left_upper_forearm
  LeftHand: left_wrist
  RightUpperArm: right_upper_elbow
  RightForeArm: right_upper_forearm
  RightHand: right_wrist
