"""Forces in other axes, about another origin, of the other foot, or from plates elsewhere."""

import cmath
import math

from hpf_dynamics.forces.types import ForceOptions
from hpf_dynamics.misfit.causes import MOVE, ORIGIN, Cause

CODE = "force_frame"

_OWN_FRAME = "Give each wrench in its foot's axes, x ahead and z up, and about its ankle."
_WORLD_ORIGIN = "--force-origin world"
# What is wrong, and the options that declare it, if there are any.
_MISREADINGS = {
    "world": ("are in the world's axes, not the feet's", "--force-axes world"),
    "y-up": ("have y up, not z", "--force-axes y-up"),
    "world-y-up": ("are in the world's axes, with y up", "--force-axes world-y-up"),
    "lab": ("are in the world's axes, about its origin", f"--force-axes world {_WORLD_ORIGIN}"),
    "lab-y-up": (
        "are in the world's axes, about its origin and with y up",
        f"--force-axes world-y-up {_WORLD_ORIGIN}",
    ),
    "moments negated": ("have moments of the wrong sign", None),
    "x left": ("are in turned axes, whose x points to the foot's left", None),
    "x back": ("are in turned axes, whose x points to the heel", None),
    "x right": ("are in turned axes, whose x points to the foot's right", None),
}
_WITH_QUATERNION = 7  # numbers in a transform


def describe(cause: Cause, options: ForceOptions | None) -> str:
    """`options` are those in effect. Without them there is no flag to name."""
    flag: str | None
    if cause.kind == MOVE:
        return _of_plates(*cause.values, options=options)
    if cause.kind == ORIGIN:
        fault, flag = _of_origin(*cause.values)
    elif cause.kind == "swapped":
        span = "" if cause.is_throughout else f" from {cause.start:.2f} to {cause.stop:.2f} s"
        return f"The forces of left and right are swapped{span}. Exchange the two feet's columns."
    else:
        fault, flag = _MISREADINGS[cause.kind]
    if options is None or flag is None:
        return f"The forces {fault}. {_OWN_FRAME}"
    is_declared = options.origin != "ankle" if cause.kind == ORIGIN else options.axes != "foot"
    if is_declared:
        return f"As declared, the forces still {fault}. Check --force-axes and --force-origin."
    return f"The forces {fault}: use {flag}."


def _of_origin(ahead: float, height: float) -> tuple[str, str]:
    place = f"{100 * abs(ahead):.0f} cm {'ahead of' if ahead > 0 else 'behind'} the ankle"
    name = "midsole" if ahead > 0 else "heel"
    return (
        f"have their moments about an origin some {place}",
        f"--force-origin={ahead:.2f},0,{height:.2f}, or --force-origin {name} if it is that",
    )


def _of_plates(x: float, y: float, yaw: float, *, options: ForceOptions | None) -> str:
    turn = f", and turned by {math.degrees(yaw):.0f} degrees" if yaw else ""
    fault = (
        f"The plates are not where the feet are: the lab is off by {math.hypot(x, y):.2f} m{turn}"
    )
    given = options.lab_transform if options else None
    if not isinstance(given, tuple):
        return f"{fault}. Measure their place in the suit's world."
    if len(given) == _WITH_QUATERNION:
        return f"{fault}. Use --lab-transform auto."
    old_x, old_y, z, old_yaw = given or (0.0, 0.0, 0.0, 0.0)
    place = cmath.exp(1j * yaw) * complex(old_x, old_y) + complex(x, y)
    numbers = (place.real, place.imag, z, old_yaw + math.degrees(yaw))
    transform = ",".join(f"{round(number, 3) + 0.0:g}" for number in numbers)
    return f"{fault}. Use --lab-transform={transform}, or --lab-transform auto."
