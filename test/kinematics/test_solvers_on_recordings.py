"""The solvers on real suit recordings."""

import dataclasses

import numpy as np
import pytest
from oracle import Oracle
from results import rms
from scipy.spatial.transform import Rotation

from benchmarks.peers.mink_ik import MinkIK
from hpf_core import rotations
from hpf_kinematics import DynamicalIK, PairwiseIK, WholeBodyIK
from hpf_model import SEGMENTS, human_model, load_model
from hpf_wearables import MotionSample, read_motion

RECORDINGS = ["kick_v3_240hz", "upper_body_v4_60hz", "squat_walk_v4_30hz"]


def degrees_between(first, second):
    turns = (
        Rotation.from_quat(first.reshape(-1, 4)) * Rotation.from_quat(second.reshape(-1, 4)).inv()
    )
    return np.degrees(turns.magnitude())


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDINGS)
@pytest.mark.parametrize("public", [False, True], ids=["generated", "public"])
def test_written_angles_through_the_written_urdf_give_the_suits(
    run_hpf, data, tmp_path, name, public
):
    path = data / "mvnx" / f"{name}.mvnx"
    options = ("--model", data / "urdf" / "humanSubject01_66dof.urdf") if public else ()
    assert run_hpf("estimate", path, "--out", tmp_path, *options)[0] == 0
    oracle = Oracle(load_model(tmp_path / "model.urdf"))
    rows = np.loadtxt(tmp_path / "joint_angles.csv", delimiter=",", skiprows=1)
    _, positions, orientations, joints = np.hsplit(rows, np.cumsum([1, 3, 4]))
    configurations = zip(positions, orientations, joints, strict=True)
    reached = [oracle.place(*configuration).poses(SEGMENTS)[1] for configuration in configurations]
    errors = degrees_between(np.array(reached), read_motion(path)[:].orientations)
    assert rms(errors) < 0.3
    assert errors.max() < 3
    if name == "kick_v3_240hz" and not public:  # the elbows pass close to gimbal lock
        assert np.abs(np.diff(joints, axis=0)).max() < 0.5


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDINGS)
def test_the_angles_do_not_depend_on_where_a_recording_starts(data, name):
    recording = read_motion(data / "mvnx" / f"{name}.mvnx")
    model = human_model(recording.skeleton, 70)
    running = DynamicalIK(model)
    starting = DynamicalIK(model)
    for sample in recording.samples():
        starting.reset()
        found = starting.step(dataclasses.replace(sample, time=0.0)).joint_positions
        np.testing.assert_allclose(found, running.step(sample).joint_positions, atol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDINGS)
@pytest.mark.parametrize("public", [False, True], ids=["generated", "public"])
def test_48_dof_fits_as_well_as_mink_and_within_limits(data, name, public):
    recording = read_motion(data / "mvnx" / f"{name}.mvnx")
    model = human_model(recording.skeleton, 70, dof=48)
    if public:
        model = load_model(data / "urdf" / "humanSubject01_48dof.urdf")
    samples = list(recording.samples())[-400:]
    peer = MinkIK(model, limits=True)
    states = list(map(DynamicalIK(model).step, samples))
    peer.start_at(states[0])
    theirs = []
    for sample in samples:
        peer.step(sample)
        theirs.append(peer.orientation_errors(sample))
    assert rms([state.orientation_errors for state in states]) <= rms(theirs) * 1.0001
    for joint, path in zip(
        model.dofs, np.transpose([s.joint_positions for s in states]), strict=True
    ):
        assert joint.lower <= path.min() <= path.max() <= joint.upper


@pytest.mark.parametrize("solver", [DynamicalIK, WholeBodyIK, PairwiseIK])
@pytest.mark.parametrize("dof", [66, 48])
def test_any_heading_gives_the_same_joints_from_the_first_frame(data, solver, dof):
    recording = read_motion(data / "mvnx" / "kick_v3_240hz.mvnx")
    model = human_model(recording.skeleton, 70, dof=dof)
    samples = list(recording.samples())[::8]

    def joints(heading):
        turn = rotations.exp([0, 0, heading])
        turned = (
            MotionSample(
                s.time, rotations.rotate(turn, s.positions), rotations.compose(turn, s.orientations)
            )
            for s in samples
        )
        states = list(map(solver(model).step, turned))
        assert np.degrees(rms([s.orientation_errors for s in states])) < (0.1 if dof == 66 else 15)
        return np.array([state.joint_positions for state in states])

    for heading in (np.pi, 2.0):
        np.testing.assert_allclose(joints(heading), joints(0.0), atol=1e-3)


def test_velocities_give_the_segments_angular_velocities(data):
    recording = read_motion(data / "mvnx" / "kick_v3_240hz.mvnx")
    model = human_model(recording.skeleton, 70)
    oracle = Oracle(model)
    solver = DynamicalIK(model)
    for sample in list(recording.samples())[::30]:
        state = solver.step(sample)
        oracle.place(state.base_position, state.base_orientation, state.joint_positions)
        velocity = np.concatenate([state.base_twist, state.joint_velocities])
        spins = [oracle.angular_jacobian(link) @ velocity for link in SEGMENTS]
        np.testing.assert_allclose(spins, sample.angular_velocities, atol=1e-3)
