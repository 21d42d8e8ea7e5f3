# NAO. Give its URDF with --urdf.
format_version: 1
links:
  Pelvis: base_link
  T8: torso
  Head: Head
  LeftUpperArm: LElbow
  LeftForeArm: LForeArm
  LeftHand: l_wrist
  LeftUpperLeg: LThigh
  LeftLowerLeg: LTibia
  LeftFoot: l_ankle
  RightUpperArm: RElbow
  RightForeArm: RForeArm
  RightHand: r_wrist
  RightUpperLeg: RThigh
  RightLowerLeg: RTibia
  RightFoot: r_ankle
