"""What the motion needs and what the feet measure, side by side at some 50 Hz."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array, Mask
from hpf_model.anatomy import FEET, HANDS, INDEX
from hpf_model.bodies import DEFAULT_BODY, body_masses
from hpf_model.skeleton import Skeleton
from hpf_wearables.samples import Motion

RATE = 50.0  # [Hz] that is enough, and that a faster motion is thinned to

_FOOT_ROWS = [INDEX[foot] for foot in FEET]
_HAND_ROWS = [INDEX[hand] for hand in HANDS]
_LONGEST_STEP = 0.15  # [s] between rows, beyond which the acceleration is unknown
_UPRIGHT = 0.8  # height of the pelvis above the lower ankle, as a share of the leg


@dataclass(frozen=True, eq=False)
class Body:
    """What a track needs of a person. Making one takes some ms, so keep it."""

    shares: Array  # (23,) of the mass
    centres: Array  # (23, 3) [m], in each segment's frame
    spreads: Array  # (23, 3) [m^2]: the mean square of its mass's distance along each axis
    heel: float  # [m]: x in the foot's frame
    toe: float
    sole: float  # [m]: z in the same
    leg: float  # [m] from the ankle up to the pelvis

    @classmethod
    def of(cls, skeleton: Skeleton) -> "Body":
        masses = body_masses(skeleton, DEFAULT_BODY, None).values()
        gyrations = np.array([mass.gyration for mass in masses])
        heel, _, sole = skeleton.landmarks["pLeftHeelFoot"]
        heights = skeleton.t_pose[:, 2]
        return cls(
            shares=np.array([mass.share for mass in masses]),
            centres=np.array([mass.centre for mass in masses]),
            spreads=gyrations.sum(axis=1, keepdims=True) / 2 - gyrations,
            heel=float(heel),
            toe=float(skeleton.offset("LeftToe")[0] + skeleton.landmarks["pLeftToe"][0]),
            sole=float(sole),
            leg=float(heights[0] - heights[_FOOT_ROWS[0]]),
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Track:
    """A row an instant, with NaN for what is unknown. Pairs are left and right."""

    body: Body
    rate: float  # [Hz] of the rows, which may have gaps
    time: Array  # [s]
    needed: Array  # (rows, 6) from outside, a newton of weight: world axes, about `centre`
    centre: Array  # (rows, 3) [m], of mass
    reach: Array  # [m] from there to the farther hand, horizontally
    upright: Mask
    ankles: Array  # (rows, 2, 3) [m]
    W_R_feet: Array  # (rows, 2, 3, 3)
    wrenches: Array  # (rows, 2, 6), measured: in each foot's axes, about its ankle
    mass: float | None = None  # [kg]
    from_plates: bool = False  # so that the wrenches belong to the lab, not to the feet
    is_whole: bool = True  # or else only the force normal to the sole counts, as of insoles

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, rows: slice) -> "Track":
        arrays = {
            name: one[rows] for name, one in vars(self).items() if isinstance(one, np.ndarray)
        }
        return dataclasses.replace(self, **arrays)  # type: ignore[arg-type]

    def with_wrenches(self, wrenches: Array) -> "Track":
        return dataclasses.replace(self, wrenches=wrenches)

    def in_world(self) -> Array:
        """(rows, 2, 6): the wrenches in world axes, about the world's origin."""
        wrenches = turned(self.W_R_feet, self.wrenches)
        wrenches[..., 3:] += np.cross(self.ankles, wrenches[..., :3])
        return wrenches

    def with_world_wrenches(self, wrenches: Array) -> "Track":
        """The inverse of `in_world`."""
        about_ankles = wrenches.copy()
        about_ankles[..., 3:] -= np.cross(self.ankles, wrenches[..., :3])
        return self.with_wrenches(turned(self.W_R_feet.swapaxes(-1, -2), about_ankles))


def stride_for(rate: float) -> int:
    """One in how many frames of a motion at `rate` [Hz] a track takes."""
    return max(round(rate / RATE), 1)


def track_of(
    body: Body,
    poses: Motion,
    wrenches: Array,
    *,
    mass: float | None = None,
    from_plates: bool = False,
    is_whole: bool = True,
) -> Track:
    """From at least three unfiltered poses at about `RATE`, and the feet's wrenches at each."""
    W_R_segments = rotations.to_matrix(poses.orientations)
    centres = poses.positions + np.einsum("nsij,sj->nsi", W_R_segments, body.centres)
    centre = body.shares @ centres
    ankles = poses.positions[:, _FOOT_ROWS]
    to_hands = poses.positions[:, _HAND_ROWS, :2] - centre[:, None, :2]
    return Track(
        body=body,
        rate=1 / float(np.median(np.diff(poses.time))),
        time=poses.time,
        needed=_needed(body, poses.time, centre, centres, W_R_segments),
        centre=centre,
        reach=np.linalg.norm(to_hands, axis=-1).max(axis=1),
        upright=poses.positions[:, 0, 2] - ankles[..., 2].min(axis=1) > _UPRIGHT * body.leg,
        ankles=ankles,
        W_R_feet=W_R_segments[:, _FOOT_ROWS],
        wrenches=wrenches,
        mass=mass,
        from_plates=from_plates,
        is_whole=is_whole,
    )


def turned(A_R_B: Array, B_wrenches: Array) -> Array:
    """Wrenches in A's axes, about the same point."""
    parts = B_wrenches.reshape(*B_wrenches.shape[:-1], 2, 3)
    return np.einsum("...ij,...pj->...pi", A_R_B, parts).reshape(B_wrenches.shape)


def _needed(body: Body, time: Array, centre: Array, centres: Array, W_R_segments: Array) -> Array:
    """force = c'' / g + z, and moment = sum of share (r x r'' + sum of spread e x e'') / g.

    r leads from the body's centre c to a segment's, and e are that segment's three axes.
    """
    axes = W_R_segments.swapaxes(-1, -2).reshape(len(time), -1, 3)
    vectors = np.concatenate([centres - centre[:, None], axes], axis=1)
    weights = np.concatenate([body.shares, np.ravel(body.shares[:, None] * body.spreads)])
    products = (weights[:, None] * vectors).swapaxes(1, 2) @ _second_derivative(time, vectors)
    moment = (products - products.swapaxes(1, 2))[:, (1, 2, 0), (2, 0, 1)]
    needed = np.hstack([_second_derivative(time, centre), moment]) / GRAVITY
    needed[:, 2] += 1.0
    return needed


def _second_derivative(time: Array, values: Array) -> Array:
    steps = np.diff(time).reshape(-1, *[1] * (values.ndim - 1))
    steps = np.where(steps > _LONGEST_STEP, np.nan, steps)
    derivative = np.full(values.shape, np.nan)
    derivative[1:-1] = np.diff(np.diff(values, axis=0) / steps, axis=0)
    derivative[1:-1] *= 2 / (steps[1:] + steps[:-1])
    return derivative
