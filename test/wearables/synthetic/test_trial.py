"""The synthetic trial obeys physics, as finite differences and Pinocchio see it."""

import numpy as np
import pinocchio
import pytest
from lxml import etree
from scipy.spatial import ConvexHull

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, true_runs
from hpf_model import InputError
from hpf_model.anatomy import FEET, HANDS, INDEX, PARENTS, SEGMENTS
from hpf_wearables import read_motion
from hpf_wearables.files.forces import read_force_file
from hpf_wearables.synthetic import synthetic_trial

pytestmark = pytest.mark.slow  # each trial takes seconds to make

LOADED = [INDEX[name] for name in (*FEET, *HANDS)]
UP = np.array([0.0, 0.0, 1.0])


@pytest.fixture(scope="module")
def exact():
    return synthetic_trial(rate=200, noise=0)


@pytest.fixture(scope="module")
def noisy():
    return synthetic_trial(rate=10, seed=3)


@pytest.fixture(
    scope="module",
    params=[
        None,
        {"mass": 30, "height": 1.2, "load": 15, "hands": ("LeftHand",)},
        {"mass": 130, "height": 2.1, "load": 40, "hands": HANDS},
    ],
    ids=["default", "small", "large"],
)
def anyone(request, exact):
    return synthetic_trial(noise=0, **request.param) if request.param else exact


def during(trial, phase):
    start, stop = trial.phases[phase]
    return (trial.motion.time > start + 1e-3) & (trial.motion.time < stop - 1e-3)


def rms(values):
    return np.sqrt(np.nanmean(np.square(values)))


def world_points(trial, segment, points):
    """(frames, points, 3)"""
    motion, index = trial.motion, INDEX[segment]
    turned = rotations.rotate(motion.orientations[:, index, None], np.atleast_2d(points))
    return motion.positions[:, index, None] + turned


def sole_corners(trial, segment):
    (box,) = trial.model.link(segment).shapes
    signs = np.array([[-1, -1, -1], [-1, 1, -1], [1, -1, -1], [1, 1, -1]])
    return world_points(trial, segment, box.position + signs * box.size / 2)


def test_phases_do_what_they_say(exact):
    order = ["stand", "balance_right", "balance_left", "walk", "lift", "hold"]
    assert (np.diff(np.ravel([exact.phases[name] for name in order])) >= 0).all()
    assert min(np.ptp(exact.phases["stand"]), np.ptp(exact.phases["hold"])) >= 3
    assert exact.contacts[during(exact, "stand")].all()
    assert (exact.contacts[during(exact, "balance_right")] == [False, True]).all()
    assert (exact.contacts[during(exact, "balance_left")] == [True, False]).all()
    walk = during(exact, "walk")
    assert all(len(true_runs(~foot)) >= 3 for foot in exact.contacts[walk].T)
    assert np.ptp(exact.motion.positions[walk, 0, 0]) > 2.5
    right_hand = exact.wrenches[:, 3, 2]
    assert not right_hand[exact.motion.time <= exact.phases["grasp"][0]].any()
    assert right_hand[during(exact, "hold")] == pytest.approx(-5 * GRAVITY, abs=0.1)
    assert right_hand[-1] == 0
    assert not exact.wrenches[:, 2].any()


def test_poses_follow_from_the_joint_positions(exact):
    motion = exact.motion[::20]
    poses = exact.model.link_poses(
        motion.positions[:, 0], motion.orientations[:, 0], exact.joint_positions[::20]
    )
    for index, name in enumerate(SEGMENTS):
        assert np.abs(poses[name][0] - motion.positions[:, index]).max() < 1e-7
        assert (
            np.abs(rotations.difference(poses[name][1], motion.orientations[:, index])).max() < 1e-9
        )


def test_derivatives_match_finite_differences(exact):
    motion, step = exact.motion, 1 / exact.rate
    centres = np.hstack(
        [world_points(exact, name, exact.model.link(name).com) for name in SEGMENTS]
    )
    turns = rotations.difference(motion.orientations[2:], motion.orientations[:-2])

    def slope(values):
        return (values[2:] - values[:-2]) / (2 * step)

    for reported, expected in (
        (motion.linear_velocities, slope(motion.positions)),
        (motion.angular_velocities, turns / (2 * step)),
        (motion.linear_accelerations, slope(motion.linear_velocities)),
        (motion.angular_accelerations, slope(motion.angular_velocities)),
        (motion.sensor_accelerations, np.diff(centres, 2, axis=0) / step**2),
    ):
        assert np.nanmax(np.abs(reported[1:-1] - expected)) < 0.04 * np.nanmax(np.abs(expected))
        assert rms(reported[1:-1] - expected) < 0.015 * rms(expected)
    assert np.isfinite(motion.sensor_accelerations).all(axis=(0, 2)).sum() == 17


def test_feet_neither_slide_nor_sink(anyone):
    for foot, contact in zip(FEET, anyone.contacts.T, strict=True):
        toes = sole_corners(anyone, foot.replace("Foot", "Toe"))
        heel = sole_corners(anyone, foot)[:, :2]
        assert min(toes[..., 2].min(), heel[..., 2].min()) > -2e-4
        assert np.abs(toes[contact, :, 2]).max() < 2e-4
        assert max(np.ptp(toes[stance], axis=0).max() for stance in true_runs(contact)) < 3e-4


def test_the_ground_pushes_within_the_sole_and_the_friction_cone(anyone):
    for side, foot in enumerate(FEET):
        contact = anyone.contacts[:, side]
        assert not anyone.wrenches[~contact, side].any()
        force, moment = np.hsplit(anyone.wrenches[contact, side], 2)
        assert (np.linalg.norm(force[:, :2], axis=1) < 0.5 * force[:, 2]).all()
        moment = moment + np.cross(anyone.motion.positions[contact, INDEX[foot]], force)
        pressure = np.cross(UP, moment) / force[:, 2:]
        heel, toes = sole_corners(anyone, foot)[:, :2], sole_corners(anyone, foot[:-4] + "Toe")
        corners = np.hstack([heel, toes])[contact]
        for frame in range(0, len(corners), round(anyone.rate / 60)):
            touching = corners[frame, corners[frame, :, 2] < 1e-3, :2]
            edges = ConvexHull(touching).equations
            assert (edges @ [*pressure[frame, :2], 1.0]).max() < 0


def test_ground_forces_are_continuous(exact):
    steps = np.abs(np.diff(exact.wrenches[..., :3], axis=0))
    assert steps.max() < 0.1 * exact.model.mass * GRAVITY


def test_wrenches_are_the_rate_of_momentum_and_torques_do_the_work(exact):
    robot = pinocchio.buildModelFromXML(exact.model.urdf, pinocchio.JointModelFreeFlyer())
    data, motion, step = robot.createData(), exact.motion, 1 / exact.rate
    order = [exact.model.dof_index(name) for name in list(robot.names)[2:]]
    q = np.hstack(
        [motion.positions[:, 0], motion.orientations[:, 0], exact.joint_positions[:, order]]
    )

    def state(frame):
        """Momentum about the centre of mass, energy and velocity, from poses alone."""
        v = pinocchio.difference(robot, q[frame - 1], q[frame + 1]) / (2 * step)
        momentum = pinocchio.computeCentroidalMomentum(robot, data, q[frame], v).vector.copy()
        return momentum, pinocchio.computeMechanicalEnergy(robot, data, q[frame], v), v

    imbalances, powers, energy_rates = [], [], []
    for frame in range(2, len(q) - 2, 7):
        before, now, after = map(state, (frame - 1, frame, frame + 1))
        force, moment = np.hsplit(exact.wrenches[frame], 2)
        arms = motion.positions[frame, LOADED] - pinocchio.centerOfMass(robot, data, q[frame])
        total = np.hstack([force, moment + np.cross(arms, force)]).sum(axis=0)
        total[2] -= exact.model.mass * GRAVITY
        imbalances.append(total - (after[0] - before[0]) / (2 * step))
        powers.append(
            exact.torques[frame, order] @ now[2][6:]
            + np.sum(force * motion.linear_velocities[frame, LOADED])
            + np.sum(moment * motion.angular_velocities[frame, LOADED])
        )
        energy_rates.append((after[1] - before[1]) / (2 * step))
    # What is left is the error of differencing twice at 200 Hz.
    assert rms(np.array(imbalances)[:, :3]) < 0.5
    assert rms(np.array(imbalances)[:, 3:]) < 0.2
    assert rms(np.subtract(powers, energy_rates)) < 0.02 * rms(energy_rates)


def test_the_box_is_a_point_mass_at_the_hands_centre(exact):
    time, wrench = exact.motion.time, exact.wrenches[:, 3]
    carried = (time > exact.phases["grasp"][1]) & (time < exact.phases["hold"][1])
    centre = world_points(exact, "RightHand", exact.model.link("RightHand").com)[:, 0]
    acceleration = np.gradient(np.gradient(centre, time, axis=0), time, axis=0)
    assert np.abs(wrench[:, :3] + 5 * (acceleration + GRAVITY * UP))[carried].max() < 0.05
    arm = centre - exact.motion.positions[:, INDEX["RightHand"]]
    assert np.abs(wrench[:, 3:] - np.cross(arm, wrench[:, :3])).max() < 1e-6


def test_exact_shoes_read_the_truth_in_the_feets_axes(exact):
    frames = len(exact.motion)
    assert np.array_equal(exact.shoe_time[:frames], exact.motion.time)
    W_q_feet = exact.motion.orientations[:, LOADED[:2]]
    in_world = rotations.rotate_wrench(W_q_feet, exact.shoe_wrenches[:frames])
    assert np.abs(in_world - exact.wrenches[:, :2]).max() < 1e-9


def test_noise_is_a_suits_and_leaves_the_truth_alone(exact, noisy):
    assert np.abs(noisy.torques - exact.torques[::20]).max() < 1e-6
    motion = noisy.motion
    tilt = rotations.difference(motion.orientations, exact.motion.orientations[::20])
    assert 0.1 < np.degrees(rms(tilt)) < 0.4
    assert rms(np.diff(tilt, axis=0)) < 0.3 * rms(tilt)
    bones = rotations.rotate(motion.orientations[:, PARENTS[1:]], noisy.skeleton.offsets[1:])
    assert np.allclose(motion.positions[:, 1:] - motion.positions[:, PARENTS[1:]], bones)
    assert 0.01 < rms(motion.sensor_accelerations - exact.motion.sensor_accelerations[::20]) < 0.1
    assert 0.5 < rms((noisy.shoe_wrenches - exact.shoe_wrenches)[..., :3]) < 3


def test_a_seed_repeats_its_noise_and_another_does_not(noisy):
    again = synthetic_trial(rate=10, seed=3)
    assert np.array_equal(again.motion.orientations, noisy.motion.orientations)
    assert np.array_equal(again.shoe_wrenches, noisy.shoe_wrenches)
    other = synthetic_trial(rate=10, seed=4)
    assert not np.array_equal(other.motion.orientations, noisy.motion.orientations)


def test_written_files_read_back(noisy, tmp_path):
    motion_path, shoes_path = noisy.write(tmp_path / "new")
    recording = read_motion(motion_path)
    assert recording.rate == noisy.rate
    assert np.allclose(recording.skeleton.offsets, noisy.skeleton.offsets)
    assert recording.skeleton.height == pytest.approx(1.75)
    frames = etree.parse(motion_path).findall(".//{*}frame[@type='normal']")
    for name, expected in (
        ("orientation", np.roll(noisy.motion.orientations, 1, axis=-1)),
        ("position", noisy.motion.positions),
        ("velocity", noisy.motion.linear_velocities),
        ("acceleration", noisy.motion.linear_accelerations),
        ("angularVelocity", noisy.motion.angular_velocities),
        ("angularAcceleration", noisy.motion.angular_accelerations),
        ("sensorFreeAcceleration", noisy.motion.sensor_accelerations),
    ):
        written = np.loadtxt([frame.findtext("{*}" + name) for frame in frames])
        assert np.allclose(written.ravel(), expected[np.isfinite(expected)], rtol=1e-7)
    assert [channel.link for channel in read_force_file(shoes_path)] == list(FEET)
    table = np.loadtxt(shoes_path, delimiter=",", skiprows=1)
    assert np.allclose(table[:, 1:].reshape(-1, 2, 6), noisy.shoe_wrenches)
    assert table[0, 0] == 0 and table[-1, 0] >= noisy.motion.time[-1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"mass": -1}, "mass"),
        ({"height": 175}, "height"),
        ({"rate": 5}, "rate"),
        ({"load": 60}, "load"),
        ({"load": np.nan}, "load"),
        ({"hands": ()}, "hands"),
        ({"hands": "RightHand"}, "hands"),
        ({"hands": ("righthand",)}, "Did you mean 'RightHand'"),
        ({"noise": -1}, "noise"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        synthetic_trial(**arguments)
