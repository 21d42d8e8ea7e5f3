# hpf's own human model, or a human-gazebo one.
format_version: 1
is_human: true
links:
  Pelvis: Pelvis
  L5: L5
  L3: L3
  T12: T12
  T8: T8
  Neck: Neck
  Head: Head
  RightShoulder: RightShoulder
  RightUpperArm: RightUpperArm
  RightForeArm: RightForeArm
  RightHand: RightHand
  RightUpperLeg: RightUpperLeg
  RightLowerLeg: RightLowerLeg
  RightFoot: RightFoot
  RightToe: RightToe
  LeftShoulder: LeftShoulder
  LeftUpperArm: LeftUpperArm
  LeftForeArm: LeftForeArm
  LeftHand: LeftHand
  LeftUpperLeg: LeftUpperLeg
  LeftLowerLeg: LeftLowerLeg
  LeftFoot: LeftFoot
  LeftToe: LeftToe
