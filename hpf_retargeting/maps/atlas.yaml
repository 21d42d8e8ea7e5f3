# Atlas. Give its URDF with --urdf.
format_version: 1
links:
  Pelvis: pelvis
  T8: utorso
  Head: head
  LeftUpperArm: l_uarm
  LeftForeArm: l_larm
  LeftHand: l_hand
  LeftUpperLeg: l_uleg
  LeftLowerLeg: l_lleg
  LeftFoot: l_foot
  RightUpperArm: r_uarm
  RightForeArm: r_larm
  RightHand: r_hand
  RightUpperLeg: r_uleg
  RightLowerLeg: r_lleg
  RightFoot: r_foot
