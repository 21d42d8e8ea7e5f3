"""Catch forces with the wrong sign, unit or side, and a mass that they contradict."""

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_dynamics.forces.survey import Survey
from hpf_model.anatomy import FEET

_PLAUSIBLE_MASS = (15.0, 300.0)  # [kg]
_REFUSED_RATIO = (0.6, 1.8)  # of the supported mass to the stated one
_STANDING_TOLERANCE = 1.0  # [kg], which reads as 10 N in the hands
_MOVING_TOLERANCE = 0.06
_SOLE = (-0.12, 0.3)  # [m] ahead of the ankle, generously
_SOLE_WIDTH = 0.1  # [m] to either side
_LIFTED = 0.06  # [m] above the other ankle


def check_forces(survey: Survey) -> list[str]:
    """Raise if the forces cannot be the ground's on a person, in N and N m. Returns warnings."""
    known = np.isfinite(survey.vertical)
    measured, vertical = (
        np.isfinite(survey.vertical.sum(axis=1)),
        np.nan_to_num(survey.vertical[known.any(axis=1)]),
    )
    sizes = np.abs(vertical).sum(axis=1)
    peak = float(np.percentile(sizes[sizes >= 0.1 * sizes.max()], 90))
    for foot, force in zip(FEET, vertical.T, strict=True):
        if force.mean() < -0.05 * peak:
            raise InputError(
                f"the forces have the wrong sign: the ground pulls {foot} down with "
                f"{-force.mean():.4g} on average",
                remedy="Give the ground's wrench on the foot, with z up: negate the columns.",
            )
    if peak == 0:
        raise InputError("the forces are all zero")
    if not _PLAUSIBLE_MASS[0] < peak / GRAVITY < 4 * _PLAUSIBLE_MASS[1]:
        raise InputError(
            f"the forces have the wrong unit, or z is not up: the feet carry about {peak:.4g}, "
            "which is no person's weight in newtons",
            remedy="Give forces in N and moments in N m, not kN, kgf or body weights.",
        )
    warnings = []
    for side, foot in enumerate(FEET):
        loaded = survey.vertical[:, side] > 0.3 * peak
        if loaded.any():
            warnings += _check_pressure_centre(foot, survey.pressure_centre[loaded, side])
            if (aside := np.median(np.abs(survey.lateral_centre[loaded, side]))) > _SOLE_WIDTH:
                warnings.append(
                    f"The centre of pressure of {foot} is {aside:.2f} m to its side, off the sole. "
                    "The moments seem uncalibrated, and so will the leg's torques be."
                )
    lifted = (survey.ankle_height > _LIFTED) & measured[:, None]
    if (
        lifted.sum() >= 3
        and survey.vertical[lifted].mean() > survey.vertical[lifted[:, ::-1]].mean()
    ):
        warnings.append(
            "The higher foot carries more than the lower one. Unless the person is on stairs, "
            "left and right are swapped, or the forces are not on the motion's clock."
        )
    return warnings


def _check_pressure_centre(foot: str, centre: Array) -> list[str]:
    distance = float(np.median(np.abs(centre)))
    if distance > 1.0:
        raise InputError(
            f"the moments have the wrong unit or origin: they put the centre of pressure of {foot} "
            f"{distance:.3g} m from its ankle",
            remedy="Give moments in N m, not N mm, and about the ankle.",
        )
    outside = np.mean((centre < _SOLE[0]) | (centre > _SOLE[1]))
    if outside > 0.25 or np.percentile(centre, 90) < -0.02:
        return [
            f"The centre of pressure of {foot} is behind the ankle or off the sole for much of its "
            "stance. Check the sign of the moments, and that they are about the ankle."
        ]
    return []


def standing_mass(survey: Survey) -> tuple[float | None, list[str]]:
    """The mass [kg] in the first spell of quiet standing, if there is one, and warnings."""
    if not survey.standing_masses:
        return None, []
    first, lightest = survey.standing_masses[0], min(survey.standing_masses)
    if first - lightest < _STANDING_TOLERANCE:
        return first, []
    return first, [
        f"The mass, {first:.1f} kg, is from the first quiet standing, but a later one weighs "
        f"{lightest:.1f} kg. If the trial starts with a load in hand, give --mass."
    ]


def check_mass(survey: Survey, mass: float) -> list[str]:
    """Raise if the shoes flatly contradict `mass` [kg]. Returns warnings if they only differ."""
    total = survey.vertical.sum(axis=1)
    upright = survey.upright & np.isfinite(total)
    if np.isfinite(total).mean() < 0.8 and not survey.standing_masses:
        return []  # part of a stride says little of the weight
    if survey.standing_masses:
        supported = min(survey.standing_masses, key=lambda standing: abs(standing - mass))
        tolerance, when = _STANDING_TOLERANCE, "in quiet standing"
    else:
        supported = float(np.nanmean(total[upright] if upright.any() else total)) / GRAVITY
        tolerance, when = _MOVING_TOLERANCE * mass, "on average"
    finding = f"the shoes carry {supported:.1f} kg {when}, which contradicts a mass of {mass:g} kg"
    if upright.any() and not _REFUSED_RATIO[0] < supported / mass < _REFUSED_RATIO[1]:
        raise InputError(
            finding,
            remedy="Check that the mass is in kilograms and the forces' unit is the newton.",
        )
    if abs(supported - mass) > tolerance:
        return [f"Check the mass: {finding}. The difference shows as a load in the hands."]
    return []
