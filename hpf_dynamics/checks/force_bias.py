"""A shoe or a plate that loads a foot in the air, because it was not zeroed."""

from collections.abc import Iterator

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_model.anatomy import FEET
from hpf_wearables.recording import BLOCK_FRAMES, Recording

_NOTABLE = 15.0  # [N], which is about 10 N m at the hip
_LIGHT = 0.25  # share of the other foot's force, under which a foot may be swinging
_SWINGING = 1.0  # [m/s] against the other foot
_SHORTEST = 0.1  # [s] of swing, over the whole trial
_PERCENTILE = 25  # so that a landing or a late push-off does not count


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    if evidence.is_explained:
        return
    sizes = evidence.survey.force_size
    for side, foot in enumerate(FEET):
        own = sizes[:, side]
        is_light = own < _LIGHT * sizes[:, 1 - side]
        if not _is_notable(own[is_light], evidence.recording.rate):
            continue  # as nearly always, which saves going through the poses
        in_the_air = own[is_light & (_speed_between_feet(evidence.recording) > _SWINGING)]
        if _is_notable(in_the_air, evidence.recording.rate):
            yield Finding(
                "force_sensor",
                f"The force on {foot} is about {np.median(in_the_air):.0f} N while it is in the "
                "air, which distorts that leg's torques and reads as a load in the hands. "
                "Use --tare swing, and zero the sensor before the next trial.",
            )


def _is_notable(forces: Array, rate: float) -> bool:
    is_enough = len(forces) >= max(_SHORTEST * rate, 2)
    return is_enough and bool(np.percentile(forces, _PERCENTILE) > _NOTABLE)


def _speed_between_feet(recording: Recording) -> Array:
    """[m/s] of one ankle against the other, for each frame. A treadmill does not change it."""
    apart = []
    for start in range(0, len(recording), BLOCK_FRAMES):
        ankles = recording.poses(slice(start, start + BLOCK_FRAMES)).positions[:, FOOT_ROWS]
        apart.append(ankles[:, 0] - ankles[:, 1])
    return np.linalg.norm(np.gradient(np.concatenate(apart), recording.time, axis=0), axis=1)
