# Unitree G1 with 29 joints, from example-robot-data.
format_version: 1
links:
  Pelvis: pelvis
  T8: torso_link
  LeftUpperArm: left_shoulder_yaw_link
  LeftForeArm: left_wrist_roll_link
  LeftHand: left_wrist_yaw_link
  LeftUpperLeg: left_hip_yaw_link
  LeftLowerLeg: left_knee_link
  LeftFoot: left_ankle_roll_link
  RightUpperArm: right_shoulder_yaw_link
  RightForeArm: right_wrist_roll_link
  RightHand: right_wrist_yaw_link
  RightUpperLeg: right_hip_yaw_link
  RightLowerLeg: right_knee_link
  RightFoot: right_ankle_roll_link
