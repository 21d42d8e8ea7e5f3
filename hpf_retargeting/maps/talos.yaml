# Talos, from example-robot-data.
format_version: 1
links:
  Pelvis: base_link
  T8: torso_2_link
  Head: head_2_link
  LeftUpperArm: arm_left_3_link
  LeftForeArm: arm_left_5_link
  LeftHand: arm_left_7_link
  LeftUpperLeg: leg_left_3_link
  LeftLowerLeg: leg_left_4_link
  LeftFoot: leg_left_6_link
  RightUpperArm: arm_right_3_link
  RightForeArm: arm_right_5_link
  RightHand: arm_right_7_link
  RightUpperLeg: leg_right_3_link
  RightLowerLeg: leg_right_4_link
  RightFoot: leg_right_6_link
