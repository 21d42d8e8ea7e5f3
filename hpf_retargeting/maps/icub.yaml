# iCub 2.5, from icub-models.
format_version: 1
links:
  Pelvis: root_link
  T8: chest
  Head: head
  LeftUpperArm: l_upper_arm
  LeftForeArm: l_forearm
  LeftHand: l_hand
  LeftUpperLeg: l_upper_leg
  LeftLowerLeg: l_lower_leg
  LeftFoot: l_foot
  RightUpperArm: r_upper_arm
  RightForeArm: r_forearm
  RightHand: r_hand
  RightUpperLeg: r_upper_leg
  RightLowerLeg: r_lower_leg
  RightFoot: r_foot
coupled_limits:  # the lengths of the shoulder's cables
  - {coefficients: {l_shoulder_pitch: 1.71, l_shoulder_roll: -1.71}, lower: -6.0563}
  - coefficients: {l_shoulder_pitch: 1.71, l_shoulder_roll: -1.71, l_shoulder_yaw: -1.71}
    lower: -6.3979
    upper: 1.9621
  - {coefficients: {l_shoulder_roll: 1, l_shoulder_yaw: 1}, lower: -1.1624, upper: 3.7228}
  - {coefficients: {r_shoulder_pitch: 1.71, r_shoulder_roll: -1.71}, lower: -6.0563}
  - coefficients: {r_shoulder_pitch: 1.71, r_shoulder_roll: -1.71, r_shoulder_yaw: -1.71}
    lower: -6.3979
    upper: 1.9621
  - {coefficients: {r_shoulder_roll: 1, r_shoulder_yaw: 1}, lower: -1.1624, upper: 3.7228}
