"""Move the pelvis so that the whole body's zero-moment point follows the script."""

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline
from scipy.linalg import solve_banded
from scipy.ndimage import gaussian_filter1d

from hpf_core.arrays import GRAVITY, Array
from hpf_wearables.synthetic.kinematics import link_motions
from hpf_wearables.synthetic.posture import Postures
from hpf_wearables.synthetic.wrenches import Scene

# [s] per root metre of height, like a step's time. Every suit rate samples the same motion.
_KNOT_SPACING = 0.014
_SPARE_KNOTS = 3  # so that the spline outlasts the script
_DEGREE = 5
_CORRECTIONS = 5
_CORRECTION_BLUR = 1.0  # knots


def balanced_path(scene: Scene) -> BSpline:
    """The configurations as a quintic spline of time [s], which is four times differentiable.

    A linear inverted pendulum gives the first guess. It then corrects, again and again, the error
    that the limbs and the box cause in the full model's zero-moment point.
    """
    spacing = _KNOT_SPACING * np.sqrt(scene.skeleton.height)
    time = spacing * np.arange(round(scene.script.duration / spacing) + _SPARE_KNOTS)
    postures = Postures(scene.script, scene.skeleton, scene.model, time)
    shares, centres = scene.support(time)
    reference = np.einsum("tf,tfi->ti", shares, centres)[:, :2]
    pelvis_height = scene.pelvis_height
    pelvis_xy = _pendulum_path(reference, pelvis_height, spacing)
    for _ in range(_CORRECTIONS):
        path = make_interp_spline(time, postures.configurations(pelvis_xy), k=_DEGREE)
        _, point, _ = scene.ground_reaction(link_motions(scene.model, path, time), time)
        # Near the knots' own rate, differences understate the spline's acceleration and the
        # correction would overshoot.
        error = gaussian_filter1d(reference - point[:, :2], _CORRECTION_BLUR, axis=0)
        pelvis_xy += _pendulum_path(error, pelvis_height, spacing)
    return make_interp_spline(time, postures.configurations(pelvis_xy), k=_DEGREE)


def _pendulum_path(zero_moment_point: Array, height: float, spacing: float) -> Array:
    """x [m] at the knots such that x - (height / g) d2x/dt2 = p, at rest at both ends."""
    coupling = height / (GRAVITY * spacing**2)
    bands = np.outer([-coupling, 1 + 2 * coupling, -coupling], np.ones(len(zero_moment_point)))
    bands[1, [0, -1]] -= coupling
    return solve_banded((1, 1), bands, zero_moment_point)
