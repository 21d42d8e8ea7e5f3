# The defaults of `hpf live --config` and `config:=`. Keep only the lines that you change.

filter:
  # Use past samples only, as a live run must
  causal: false
  # Low-pass for derivatives of recorded poses [Hz]
  cutoff: 6.0
  # The same when causal [Hz]
  causal_cutoff: 15.0
  # Low-pass for what comes from the suit's own rates and accelerations [Hz]
  sensor_cutoff: 15.0
  # Longest stretch of missing data to bridge [s]
  max_gap: 0.1

kinematics:
  # Dynamical: rate at which an error decays [1/s]
  gain: 1000.0
  # Dynamical: share of the target velocity applied
  feed_forward: 1.0
  # Cost of a squared step [1/rad^2]
  damping: 1e-06
  # Keep joints within the model's position limits
  position_limits: true
  # Greatest speed of any joint, on top of the model's limits [rad/s]
  speed_limit: null
  # Linear limits over several joints, each with `coefficients`, `lower` and `upper`
  coupled_limits: []
  # Instantaneous: stop below this step [rad]
  tolerance: 0.0001
  # Instantaneous: most steps a sample
  max_iterations: 100

dynamics:
  # Of a segment's origin [m^2/s^4]
  linear_acceleration_variance: 0.25
  # Of a segment [rad^2/s^4]
  angular_acceleration_variance: 4.0
  # Of an accelerometer, whose place on its segment is uncertain [m^2/s^4]
  accelerometer_variance: 2.0
  # Of a measured wrench, in its link's axes [N^2, N^2 m^2]
  wrench_variances: [4.0, 4.0, 4.0, 1.0, 1.0, 0.25]
  # Of the accelerations that a URDF joint forbids [m^2/s^4, rad^2/s^4]
  kinematic_model_variance: 0.0001
  # Of a segment's Newton-Euler equations [N^2, N^2 m^2]
  dynamic_model_variance: 0.0001
  # Share of its inertial force that a segment may lack
  segment_mass_error: 0.1
  # Error in a segment's centre of mass [m]
  segment_com_error: 0.01
  # Error of the momentum balance at rest [N]
  balance_force_error: 3.0
  # The same for its moment [N m]
  balance_moment_error: 2.0
  # Share of the segments' summed inertial forces that adds to that error
  balance_growth: 0.3
  # Of every unknown about zero, in its SI unit squared
  prior_variance: 100000000.0
  # Estimate the force on a hand that has no sensor
  estimate_hand_loads: true
  # How fast the hands' vertical load may change [N/s^0.5]
  load_drift: 10.0
  # The same for their horizontal load [N/s^0.5]
  push_drift: 4.0
  # Coefficient that bounds a predicted force
  friction: 0.9
  # Share of body weight at which a foot lands; it lifts off at half of that
  contact_threshold: 0.05

retargeting:
  # Copy limb orientations, joint rotations, or scaled hand positions
  scheme: "orientation"
  # Of a joint whose URDF gives none [rad/s]
  speed_limit: 10.0
  # Lag that calms joints near a singularity [s]
  smoothing: 0.004
  # Keep the arms out of the trunk and the thighs
  avoid_collisions: true
  # After a longer dropout, motion eases back in [s]
  max_gap: 0.1

balancing:
  # Minimum-jerk time of the joint references [s]
  smoothing: 0.2
  # To ease from the held posture into the operator's [s]
  engaging: 1.5
  # The feet to stand on while there is an operator
  support: "both"

walking:
  # Of one step [s]
  step_time: 0.52
  # Share of a step on both feet
  double_support: 0.25
  # Of the swinging foot [m]
  step_height: 0.025
  # Greatest speed forward [m/s]
  most_forward: 0.25
  # Greatest speed backward [m/s]
  most_backward: 0.15
  # Greatest speed sideways [m/s]
  most_sideways: 0.07
  # Greatest rate of turning [rad/s]
  most_turning: 0.4
  # Minimum-jerk time of the joint references [s]
  smoothing: 0.2
  # To ease from the held posture into the operator's [s]
  engaging: 1.5
  # Rate at which an error in the DCM dies away [1/s]
  dcm_gain: 5.0
  # In which the upper body stops and resumes following [s]
  fading: 0.8
  # Keep the arms following while walking
  arms_follow: false

devices:
  # A device that is silent for longer is lost [s]
  timeout: 0.5
  # Else the dead-man switch counts once it is heard
  require_joypad: false
  # Index of the button to keep pressed
  deadman_button: 4
  # Left and right trigger
  grasp_axes: [2, 5]

wrenches:
  # Sensors, each with `topic`, `link`, `position`, `orientation` and `negate`
  sources:
  - topic: shoes/left/rear
    link: LeftFoot
    position: [-0.0026, 0.0, -0.1208]
    orientation: [0.0, 1.0, 0.0, 0.0]
    negate: true
  - topic: shoes/left/front
    link: LeftFoot
    position: [0.178501, 0.0, -0.1208]
    orientation: [1.0, 0.0, 0.0, 0.0]
    negate: true
  - topic: shoes/right/rear
    link: RightFoot
    position: [-0.0026, 0.0, -0.1208]
    orientation: [0.0, 1.0, 0.0, 0.0]
    negate: true
  - topic: shoes/right/front
    link: RightFoot
    position: [0.178501, 0.0, -0.1208]
    orientation: [1.0, 0.0, 0.0, 0.0]
    negate: true

visualisation:
  # Draw it this far aside [m]
  shift: [0.0, 0.0, 0.0]
  # The joints that get a sphere, and the effort of full red [N m]
  effort_ranges: {jL5S1: 120.0, jRightShoulder: 30.0, jRightElbow: 20.0, jRightWrist: 6.0,
    jRightHip: 80.0, jRightKnee: 60.0, jRightAnkle: 90.0, jLeftShoulder: 30.0, jLeftElbow: 20.0,
    jLeftWrist: 6.0, jLeftHip: 80.0, jLeftKnee: 60.0, jLeftAnkle: 90.0}

viewer:
  # Address to serve the page on
  listen: "127.0.0.1"
  # Its port; the next free one is taken
  port: 8080
  # MarkerArray topics to show
  topics: ["markers"]
