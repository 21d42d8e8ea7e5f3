"""A recorded trial and its estimate as a rosbag2, with the topics of a live recording."""

import dataclasses
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hpf.progress import progress_bar
from hpf.results.staging import staged_result
from hpf.trial.blocks import DynamicsBlock
from hpf.trial.opening import Trial, load_trial
from hpf.trial.pipeline import estimate_blocks
from hpf.trial.request import TrialRequest
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_kinematics.types import KinematicsBlock
from hpf_model import JOINTS
from hpf_model.anatomy import CONTACT_LINKS
from hpf_ros.bags import recordings
from hpf_ros.bags.models import UNWEIGHED
from hpf_ros.bags.recordings import Timed
from hpf_ros.bags.writer import STORAGE_FILE, BagWriter
from hpf_ros.messages import payloads, topics
from hpf_ros.messages.scene import SCENE_RATE, Scene

_NAMESPACE = "human"


def convert_trial(request: TrialRequest, out: Path, *, replace: bool) -> list[str]:
    """Write the whole bag to `out`, or nothing. Returns the trial's warnings."""
    with staged_result(out, ("metadata.yaml", STORAGE_FILE), replace=replace) as folder:
        trial, start = load_trial(request), time.time_ns()
        if trial.forces.missed.any():
            raise InputError(
                "a step misses the plates, which a bag's topics cannot say", file=request.motion
            )
        recording, bag = trial.recording, BagWriter(folder)
        forces = (
            recordings.wrench_messages(series, start, recording.time[-1], _NAMESPACE)
            for series in trial.forces.series.values()
        )
        streams = *forces, recordings.suit_messages(recording, start), _results(trial, start)
        with progress_bar("Converting", len(recording)) as advance:
            for stamp, topic, data in recordings.in_order(*streams):
                name = topic.name if topic.name.startswith("/") else f"/{_NAMESPACE}/{topic.name}"
                bag.write(dataclasses.replace(topic, name=name), stamp, data)
                if topic is topics.SUIT_SEGMENTS:
                    advance(1)
        bag.close()
    return trial.warnings


def _results(trial: Trial, start: int) -> Iterator[Timed]:
    model, scene, drawn = trial.model, Scene(trial.model, _NAMESPACE), -np.inf
    urdf = model.urdf + ("" if trial.mass else UNWEIGHED)
    yield start, topics.ROBOT_DESCRIPTION, payloads.encode_text(urdf)
    yield start, topics.FORCE_SOURCE, payloads.encode_text(trial.force_source)
    for block, dynamics in estimate_blocks(trial):
        local = dynamics and _in_link_axes(trial, block, dynamics)
        for row, seconds in enumerate(block.time.tolist()):
            stamp, efforts, forces = recordings.stamp_at(start, seconds), None, {}
            base = block.base_position[row], block.base_orientation[row]
            joints = {
                "position": block.joint_positions[row],
                "velocity": block.joint_velocities[row],
            }
            root = topics.link_frame(_NAMESPACE, model.root)
            yield (
                stamp,
                topics.BASE,
                payloads.encode_base(stamp, root, *base, block.base_twist[row]),
            )
            yield (
                stamp,
                topics.JOINT_STATES,
                payloads.encode_joints(stamp, model.dof_names, **joints),
            )
            if dynamics and local and np.isfinite(dynamics.efforts[row]).any():
                efforts = dynamics.efforts[row]
                torques = payloads.encode_joints(
                    stamp, model.dof_names, effort=dynamics.torques[row]
                )
                yield stamp, topics.JOINT_TORQUES, torques
                yield (
                    stamp,
                    topics.JOINT_EFFORTS,
                    payloads.encode_joints(stamp, JOINTS, effort=efforts),
                )
                forces = {key: wrenches[row, :3] for key, wrenches in local.items()}
                for link in CONTACT_LINKS:
                    frame, wrench = (
                        topics.link_frame(_NAMESPACE, link),
                        local["estimated", link][row],
                    )
                    yield (
                        stamp,
                        topics.estimated_wrench(link),
                        payloads.encode_wrench(stamp, frame, wrench),
                    )
            if seconds - drawn > 0.99 / SCENE_RATE:
                drawn = seconds
                scene.place(*base, joints["position"])
                yield stamp, topics.MARKERS, scene.markers(stamp, efforts, forces)
                yield stamp, topics.TF, scene.transforms(stamp)


def _in_link_axes(
    trial: Trial, block: KinematicsBlock, dynamics: DynamicsBlock
) -> dict[tuple[str, str], Array]:
    poses = trial.model.link_poses(
        block.base_position, block.base_orientation, block.joint_positions
    )
    sources = {"measured": dynamics.measured_wrenches, "estimated": dynamics.wrenches}
    return {
        (source, link): rotations.rotate_wrench(
            rotations.inverse(poses[link][1]), values[:, column]
        )
        for source, values in sources.items()
        for column, link in enumerate(CONTACT_LINKS)
    }
