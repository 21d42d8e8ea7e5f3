<?xml version="1.0"?>
<robot name="human_48dof">
  <material name="body">
    <color rgba="0.72 0.75 0.8 1"/>
  </material>
  <link name="Pelvis">
    <inertial>
      <origin xyz="0 0 0.048245164" rpy="0 0 0"/>
      <mass value="6.2300544"/>
      <inertia ixx="0.027131792" ixy="0" ixz="0" iyy="0.020557365" iyz="0" izz="0.036762455"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.051625" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.28875 0.10325"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.051625" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.28875 0.10325"/>
      </geometry>
    </collision>
  </link>
  <joint name="jL5S1_roty" type="revolute">
    <origin xyz="0 0 0.10325" rpy="0 0 0"/>
    <parent link="Pelvis"/>
    <child link="L5_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.52359878" upper="1.3089969" effort="1000" velocity="1000"/>
  </joint>
  <link name="L5_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jL5S1_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="L5_f1"/>
    <child link="L5"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="L5">
    <inertial>
      <origin xyz="-0.011739 0 0.056109796" rpy="0 0 0"/>
      <mass value="4.8879711"/>
      <inertia ixx="0.026447937" ixy="0" ixz="0" iyy="0.016504294" iyz="0" izz="0.032503515"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.055125" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2625 0.11025"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.055125" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2625 0.11025"/>
      </geometry>
    </collision>
  </link>
  <joint name="jL4L3_roty" type="revolute">
    <origin xyz="0 0 0.11025" rpy="0 0 0"/>
    <parent link="L5"/>
    <child link="L3_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.52359878" upper="1.3089969" effort="1000" velocity="1000"/>
  </joint>
  <link name="L3_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jL4L3_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="L3_f1"/>
    <child link="L3"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="L3">
    <inertial>
      <origin xyz="-0.011739 0 0.052296035" rpy="0 0 0"/>
      <mass value="5.9197117"/>
      <inertia ixx="0.034054084" ixy="0" ixz="0" iyy="0.018071359" iyz="0" izz="0.042378167"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.049875" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2625 0.09975"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.049875" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2625 0.09975"/>
      </geometry>
    </collision>
  </link>
  <joint name="jL1T12_roty" type="revolute">
    <origin xyz="0 0 0.09975" rpy="0 0 0"/>
    <parent link="L3"/>
    <child link="T12_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.52359878" upper="1.3089969" effort="1000" velocity="1000"/>
  </joint>
  <link name="T12_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jL1T12_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="T12_f1"/>
    <child link="T12"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="T12">
    <inertial>
      <origin xyz="-0.011739 0 0.046659887" rpy="0 0 0"/>
      <mass value="5.6992328"/>
      <inertia ixx="0.044136773" ixy="0" ixz="0" iyy="0.015564754" iyz="0" izz="0.049898402"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.049875" rpy="0 0 0"/>
      <geometry>
        <box size="0.18375 0.28 0.09975"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.049875" rpy="0 0 0"/>
      <geometry>
        <box size="0.18375 0.28 0.09975"/>
      </geometry>
    </collision>
  </link>
  <joint name="jT9T8_roty" type="revolute">
    <origin xyz="0 0 0.09975" rpy="0 0 0"/>
    <parent link="T12"/>
    <child link="T8_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.26179939" upper="0.6981317" effort="1000" velocity="1000"/>
  </joint>
  <link name="T8_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jT9T8_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="T8_f1"/>
    <child link="T8_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.34906585" upper="0.34906585" effort="1000" velocity="1000"/>
  </joint>
  <link name="T8_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jT9T8_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="T8_f2"/>
    <child link="T8"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.78539816" upper="0.78539816" effort="1000" velocity="1000"/>
  </joint>
  <link name="T8">
    <inertial>
      <origin xyz="-0.011739 0 0.070324198" rpy="0 0 0"/>
      <mass value="4.2817969"/>
      <inertia ixx="0.040931943" ixy="0" ixz="0" iyy="0.014393206" iyz="0" izz="0.040989036"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.070875" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2275 0.14175"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.070875" rpy="0 0 0"/>
      <geometry>
        <box size="0.175 0.2275 0.14175"/>
      </geometry>
    </collision>
  </link>
  <joint name="jT1C7_roty" type="revolute">
    <origin xyz="0 0 0.14175" rpy="0 0 0"/>
    <parent link="T8"/>
    <child link="Neck_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.95993109" upper="1.5707963" effort="1000" velocity="1000"/>
  </joint>
  <link name="Neck_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jT1C7_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="Neck_f1"/>
    <child link="Neck_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="Neck_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jT1C7_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="Neck_f2"/>
    <child link="Neck"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.3962634" upper="1.3962634" effort="1000" velocity="1000"/>
  </joint>
  <link name="Neck">
    <inertial>
      <origin xyz="0 0 0.046375" rpy="0 0 0"/>
      <mass value="1.182341"/>
      <inertia ixx="0.0013690093" ixy="0" ixz="0" iyy="0.0013690093" iyz="0" izz="0.0010428248"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.046375" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.09275"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.046375" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.09275"/>
      </geometry>
    </collision>
  </link>
  <joint name="jC1Head_roty" type="revolute">
    <origin xyz="0 0 0.09275" rpy="0 0 0"/>
    <parent link="Neck"/>
    <child link="Head_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.6981317" upper="0.52359878" effort="1000" velocity="1000"/>
  </joint>
  <link name="Head_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jC1Head_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="Head_f1"/>
    <child link="Head"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="Head">
    <inertial>
      <origin xyz="0 0 0.0875" rpy="0 0 0"/>
      <mass value="3.5470231"/>
      <inertia ixx="0.010862758" ixy="0" ixz="0" iyy="0.010862758" iyz="0" izz="0.010862758"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.0875" rpy="0 0 0"/>
      <geometry>
        <sphere radius="0.0875"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0875" rpy="0 0 0"/>
      <geometry>
        <sphere radius="0.0875"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightC7Shoulder_rotx" type="revolute">
    <origin xyz="0 -0.0315 0.07875" rpy="0 0 0"/>
    <parent link="T8"/>
    <child link="RightShoulder"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.78539816" upper="0.34906585" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightShoulder">
    <inertial>
      <origin xyz="0 -0.0735 0" rpy="0 0 0"/>
      <mass value="1.4272656"/>
      <inertia ixx="0.0031995728" ixy="0" ixz="0" iyy="0.0012588483" iyz="0" izz="0.0031995728"/>
    </inertial>
    <visual>
      <origin xyz="0 -0.0735 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.147"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 -0.0735 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.147"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightShoulder_rotx" type="revolute">
    <origin xyz="0 -0.147 0" rpy="0 0 0"/>
    <parent link="RightShoulder"/>
    <child link="RightUpperArm_f1"/>
    <axis xyz="1 0 0"/>
    <limit lower="-2.3561945" upper="2.3561945" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperArm_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightShoulder_roty" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightUpperArm_f1"/>
    <child link="RightUpperArm_f2"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.5707963" upper="1.5707963" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperArm_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightShoulder_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightUpperArm_f2"/>
    <child link="RightUpperArm"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.2217305" upper="3.1415927" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperArm">
    <inertial>
      <origin xyz="0 -0.1734663 0" rpy="0 0 0"/>
      <mass value="1.8264652"/>
      <inertia ixx="0.013112973" ixy="0" ixz="0" iyy="0.0038737113" iyz="0" izz="0.011576992"/>
    </inertial>
    <visual>
      <origin xyz="0 -0.1505 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.04025" length="0.301"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 -0.1505 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.04025" length="0.301"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightElbow_roty" type="revolute">
    <origin xyz="0 -0.301 0" rpy="0 0 0"/>
    <parent link="RightUpperArm"/>
    <child link="RightForeArm_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.7453293" upper="1.7453293" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightForeArm_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightElbow_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightForeArm_f1"/>
    <child link="RightForeArm"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.17453293" upper="2.7052603" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightForeArm">
    <inertial>
      <origin xyz="0 -0.11267839 0" rpy="0 0 0"/>
      <mass value="1.0417102"/>
      <inertia ixx="0.0045724589" ixy="0" ixz="0" iyy="0.00073295642" iyz="0" izz="0.0043205819"/>
    </inertial>
    <visual>
      <origin xyz="0 -0.123375 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.0315" length="0.24675"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 -0.123375 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.0315" length="0.24675"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightWrist_rotx" type="revolute">
    <origin xyz="0 -0.24675 0" rpy="0 0 0"/>
    <parent link="RightForeArm"/>
    <child link="RightHand_f1"/>
    <axis xyz="1 0 0"/>
    <limit lower="-1.3962634" upper="1.3962634" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightHand_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightWrist_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightHand_f1"/>
    <child link="RightHand"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.78539816" upper="0.52359878" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightHand">
    <inertial>
      <origin xyz="0 -0.0641641 0" rpy="0 0 0"/>
      <mass value="0.40626697"/>
      <inertia ixx="0.00095217672" ixy="0" ixz="0" iyy="0.00038435072" iyz="0" izz="0.00066023987"/>
    </inertial>
    <visual>
      <origin xyz="0 -0.091 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0875 0.182 0.0315"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 -0.091 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0875 0.182 0.0315"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftC7Shoulder_rotx" type="revolute">
    <origin xyz="0 0.0315 0.07875" rpy="0 0 0"/>
    <parent link="T8"/>
    <child link="LeftShoulder"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.34906585" upper="0.78539816" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftShoulder">
    <inertial>
      <origin xyz="0 0.0735 0" rpy="0 0 0"/>
      <mass value="1.4272656"/>
      <inertia ixx="0.0031995728" ixy="0" ixz="0" iyy="0.0012588483" iyz="0" izz="0.0031995728"/>
    </inertial>
    <visual>
      <origin xyz="0 0.0735 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.147"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0.0735 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.042" length="0.147"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftShoulder_rotx" type="revolute">
    <origin xyz="0 0.147 0" rpy="0 0 0"/>
    <parent link="LeftShoulder"/>
    <child link="LeftUpperArm_f1"/>
    <axis xyz="1 0 0"/>
    <limit lower="-2.3561945" upper="2.3561945" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperArm_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftShoulder_roty" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftUpperArm_f1"/>
    <child link="LeftUpperArm_f2"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.5707963" upper="1.5707963" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperArm_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftShoulder_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftUpperArm_f2"/>
    <child link="LeftUpperArm"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.1415927" upper="1.2217305" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperArm">
    <inertial>
      <origin xyz="0 0.1734663 0" rpy="0 0 0"/>
      <mass value="1.8264652"/>
      <inertia ixx="0.013112973" ixy="0" ixz="0" iyy="0.0038737113" iyz="0" izz="0.011576992"/>
    </inertial>
    <visual>
      <origin xyz="0 0.1505 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.04025" length="0.301"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0.1505 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.04025" length="0.301"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftElbow_roty" type="revolute">
    <origin xyz="0 0.301 0" rpy="0 0 0"/>
    <parent link="LeftUpperArm"/>
    <child link="LeftForeArm_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.7453293" upper="1.7453293" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftForeArm_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftElbow_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftForeArm_f1"/>
    <child link="LeftForeArm"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.7052603" upper="0.17453293" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftForeArm">
    <inertial>
      <origin xyz="0 0.11267839 0" rpy="0 0 0"/>
      <mass value="1.0417102"/>
      <inertia ixx="0.0045724589" ixy="0" ixz="0" iyy="0.00073295642" iyz="0" izz="0.0043205819"/>
    </inertial>
    <visual>
      <origin xyz="0 0.123375 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.0315" length="0.24675"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0.123375 0" rpy="1.5707963 0 0"/>
      <geometry>
        <cylinder radius="0.0315" length="0.24675"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftWrist_rotx" type="revolute">
    <origin xyz="0 0.24675 0" rpy="0 0 0"/>
    <parent link="LeftForeArm"/>
    <child link="LeftHand_f1"/>
    <axis xyz="1 0 0"/>
    <limit lower="-1.3962634" upper="1.3962634" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftHand_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftWrist_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftHand_f1"/>
    <child link="LeftHand"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.52359878" upper="0.78539816" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftHand">
    <inertial>
      <origin xyz="0 0.0641641 0" rpy="0 0 0"/>
      <mass value="0.40626697"/>
      <inertia ixx="0.00095217672" ixy="0" ixz="0" iyy="0.00038435072" iyz="0" izz="0.00066023987"/>
    </inertial>
    <visual>
      <origin xyz="0 0.091 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0875 0.182 0.0315"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0.091 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0875 0.182 0.0315"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightHip_roty" type="revolute">
    <origin xyz="0 -0.084 0" rpy="0 0 0"/>
    <parent link="Pelvis"/>
    <child link="RightUpperLeg_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.3561945" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperLeg_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightHip_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightUpperLeg_f1"/>
    <child link="RightUpperLeg_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-1.0471976" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperLeg_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightHip_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightUpperLeg_f2"/>
    <child link="RightUpperLeg"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.95993109" upper="0.95993109" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightUpperLeg">
    <inertial>
      <origin xyz="0 0 -0.16387009" rpy="0 0 0"/>
      <mass value="10.049031"/>
      <inertia ixx="0.22134192" ixy="0" ixz="0" iyy="0.21818219" iyz="0" izz="0.043941371"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.212625" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.07" length="0.42525"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.212625" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.07" length="0.42525"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightKnee_roty" type="revolute">
    <origin xyz="0 0 -0.42525" rpy="0 0 0"/>
    <parent link="RightUpperLeg"/>
    <child link="RightLowerLeg_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.17453293" upper="2.7925268" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightLowerLeg_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightKnee_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightLowerLeg_f1"/>
    <child link="RightLowerLeg"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.6981317" upper="0.52359878" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightLowerLeg">
    <inertial>
      <origin xyz="0 0 -0.18215628" rpy="0 0 0"/>
      <mass value="3.1737437"/>
      <inertia ixx="0.036931877" ixy="0" ixz="0" iyy="0.035659679" iyz="0" izz="0.0051801857"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.20825" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.0455" length="0.4165"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.20825" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.0455" length="0.4165"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightAnkle_roty" type="revolute">
    <origin xyz="0 0 -0.4165" rpy="0 0 0"/>
    <parent link="RightLowerLeg"/>
    <child link="RightFoot_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.78539816" upper="1.0471976" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightFoot_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightAnkle_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightFoot_f1"/>
    <child link="RightFoot_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="0.78539816" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightFoot_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jRightAnkle_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="RightFoot_f2"/>
    <child link="RightFoot"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.61086524" upper="0.87266463" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightFoot">
    <inertial>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <mass value="1.0771523"/>
      <inertia ixx="0.0014033555" ixy="0" ixz="0" iyy="0.0043590613" iyz="0" izz="0.0044423555"/>
    </inertial>
    <visual>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <geometry>
        <box size="0.203 0.091 0.08575"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <geometry>
        <box size="0.203 0.091 0.08575"/>
      </geometry>
    </collision>
  </link>
  <joint name="jRightBallFoot_roty" type="revolute">
    <origin xyz="0.154 0 -0.07" rpy="0 0 0"/>
    <parent link="RightFoot"/>
    <child link="RightToe"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.3962634" upper="0.6981317" effort="1000" velocity="1000"/>
  </joint>
  <link name="RightToe">
    <inertial>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <mass value="0.1242868"/>
      <inertia ixx="9.6045214e-05" ixy="0" ixz="0" iyy="5.607924e-05" iyz="0" izz="0.00013157052"/>
    </inertial>
    <visual>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0665 0.091 0.0315"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0665 0.091 0.0315"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftHip_roty" type="revolute">
    <origin xyz="0 0.084 0" rpy="0 0 0"/>
    <parent link="Pelvis"/>
    <child link="LeftUpperLeg_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.3561945" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperLeg_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftHip_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftUpperLeg_f1"/>
    <child link="LeftUpperLeg_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.61086524" upper="1.0471976" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperLeg_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftHip_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftUpperLeg_f2"/>
    <child link="LeftUpperLeg"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.95993109" upper="0.95993109" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftUpperLeg">
    <inertial>
      <origin xyz="0 0 -0.16387009" rpy="0 0 0"/>
      <mass value="10.049031"/>
      <inertia ixx="0.22134192" ixy="0" ixz="0" iyy="0.21818219" iyz="0" izz="0.043941371"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.212625" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.07" length="0.42525"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.212625" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.07" length="0.42525"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftKnee_roty" type="revolute">
    <origin xyz="0 0 -0.42525" rpy="0 0 0"/>
    <parent link="LeftUpperLeg"/>
    <child link="LeftLowerLeg_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.17453293" upper="2.7925268" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftLowerLeg_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftKnee_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftLowerLeg_f1"/>
    <child link="LeftLowerLeg"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.52359878" upper="0.6981317" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftLowerLeg">
    <inertial>
      <origin xyz="0 0 -0.18215628" rpy="0 0 0"/>
      <mass value="3.1737437"/>
      <inertia ixx="0.036931877" ixy="0" ixz="0" iyy="0.035659679" iyz="0" izz="0.0051801857"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.20825" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.0455" length="0.4165"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.20825" rpy="0 0 0"/>
      <geometry>
        <cylinder radius="0.0455" length="0.4165"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftAnkle_roty" type="revolute">
    <origin xyz="0 0 -0.4165" rpy="0 0 0"/>
    <parent link="LeftLowerLeg"/>
    <child link="LeftFoot_f1"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.78539816" upper="1.0471976" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftFoot_f1">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftAnkle_rotx" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftFoot_f1"/>
    <child link="LeftFoot_f2"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.78539816" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftFoot_f2">
    <inertial>
      <origin xyz="0 0 0" rpy="0 0 0"/>
      <mass value="1e-06"/>
      <inertia ixx="1e-09" ixy="0" ixz="0" iyy="1e-09" iyz="0" izz="1e-09"/>
    </inertial>
  </link>
  <joint name="jLeftAnkle_rotz" type="revolute">
    <origin xyz="0 0 0" rpy="0 0 0"/>
    <parent link="LeftFoot_f2"/>
    <child link="LeftFoot"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.87266463" upper="0.61086524" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftFoot">
    <inertial>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <mass value="1.0771523"/>
      <inertia ixx="0.0014033555" ixy="0" ixz="0" iyy="0.0043590613" iyz="0" izz="0.0044423555"/>
    </inertial>
    <visual>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <geometry>
        <box size="0.203 0.091 0.08575"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0.0525 0 -0.042875" rpy="0 0 0"/>
      <geometry>
        <box size="0.203 0.091 0.08575"/>
      </geometry>
    </collision>
  </link>
  <joint name="jLeftBallFoot_roty" type="revolute">
    <origin xyz="0.154 0 -0.07" rpy="0 0 0"/>
    <parent link="LeftFoot"/>
    <child link="LeftToe"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.3962634" upper="0.6981317" effort="1000" velocity="1000"/>
  </joint>
  <link name="LeftToe">
    <inertial>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <mass value="0.1242868"/>
      <inertia ixx="9.6045214e-05" ixy="0" ixz="0" iyy="5.607924e-05" iyz="0" izz="0.00013157052"/>
    </inertial>
    <visual>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0665 0.091 0.0315"/>
      </geometry>
      <material name="body"/>
    </visual>
    <collision>
      <origin xyz="0.03325 0 0" rpy="0 0 0"/>
      <geometry>
        <box size="0.0665 0.091 0.0315"/>
      </geometry>
    </collision>
  </link>
</robot>
