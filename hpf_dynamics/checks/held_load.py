"""A weighed mass that seems to hold a load: the person stands off their model's centre of mass."""

from collections.abc import Iterator

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import true_runs
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_dynamics.forces.survey import QUIET_TIME
from hpf_dynamics.moving_scale import centres_of_mass
from hpf_model.anatomy import FEET
from hpf_wearables.signals.filters import FilterParameters

_LEAST_OFFSET = 0.025  # [m] to one side. Fore and aft, the model itself errs by more.
_MOST_SHEAR = 0.025  # share of the weight: shoes with more bias cannot be trusted this far


def check_held_load(evidence: ForceEvidence) -> Iterator[Finding]:
    if evidence.forces.measured_parts or not evidence.survey.quiet.any():
        return
    recording = evidence.recording
    spell = true_runs(evidence.survey.quiet)[0]
    frames = slice(spell.start, min(spell.stop, spell.start + round(QUIET_TIME * recording.rate)))
    motion = recording.poses(frames)
    W_q_feet = motion.orientations[:, FOOT_ROWS]
    series = [evidence.forces.series[foot] for foot in FEET]
    wrenches = [each.resample(motion.time, recording.rate, FilterParameters()) for each in series]
    forces, moments = np.split(rotations.rotate_wrench(W_q_feet, np.stack(wrenches, 1)), 2, axis=-1)
    levers = motion.positions[:, FOOT_ROWS] - centres_of_mass(motion.positions)[:, None]
    moment = (moments + np.cross(levers, forces)).sum(axis=1).mean(axis=0)
    force = forces.sum(axis=1).mean(axis=0)
    forward = np.cross(rotations.rotate(motion.orientations[0, 0], np.eye(3)[1]), np.eye(3)[2])
    to_the_left = moment @ forward / force[2]
    if abs(to_the_left) > _LEAST_OFFSET and np.hypot(*force[:2]) < _MOST_SHEAR * force[2]:
        side = "left" if to_the_left > 0 else "right"
        yield Finding(
            "mass",
            f"In the standing that gave the mass, the weight is {100 * abs(to_the_left):.0f} cm to "
            f"the {side} of the body's centre. If that is a load in the {side} hand, it was "
            "weighed as body: give --mass or --load.",
        )
