"""How well the estimate fits what was measured, summed over a trial."""

import collections
from typing import Any

import numpy as np

from hpf.trial.blocks import DynamicsBlock
from hpf_core.arrays import GRAVITY, Array
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS

# Above these, as shares of body weight and in degrees, the fit gets a warning.
_FORCE_RESIDUAL, _ORIENTATION_ERROR = 0.2, 3.0


class Residuals:
    """Running root-mean-square errors."""

    def __init__(self) -> None:
        self._squares: dict[str, Any] = collections.defaultdict(float)
        self._counts: dict[str, int] = collections.defaultdict(int)
        self._worst_orientation = 0.0

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        self._add("orientation", kinematics.orientation_errors)
        self._worst_orientation = max(self._worst_orientation, kinematics.orientation_errors.max())
        if dynamics is not None:
            self._add("balance", dynamics.residual_wrench)
            self._add("Pelvis", dynamics.base_acceleration_error)
            for column, link in enumerate(CONTACT_LINKS):
                self._add(link, (dynamics.wrenches - dynamics.measured_wrenches)[:, column])

    def summary(self) -> dict[str, Any]:
        """The `residuals` of summary.json."""
        orientation = np.sqrt(np.mean(self._rms("orientation") ** 2))
        result: dict[str, Any] = {
            "orientation_rms_deg": float(np.degrees(orientation)),
            "orientation_max_deg": float(np.degrees(self._worst_orientation)),
        }
        if not self._counts["balance"]:
            return result
        rows = [("Pelvis", "linear acceleration", "m/s^2", self._rms("Pelvis"))]
        for link in filter(self._counts.get, CONTACT_LINKS):
            force, moment = self._rms(link).reshape(2, 3)
            rows += [(link, "force", "N", force), (link, "moment", "N m", moment)]
        keys = ("link", "quantity", "unit", "x", "y", "z")
        force, moment = np.linalg.norm(self._rms("balance").reshape(2, 3), axis=1).tolist()
        return result | {
            "force_rms_n": force,
            "moment_rms_nm": moment,
            "rmse": [dict(zip(keys, (*row[:3], *row[3].tolist()), strict=True)) for row in rows],
        }

    def warnings(self, mass: float) -> list[str]:
        """What a poor fit says about the inputs."""
        summary, warnings = self.summary(), []
        if (error := summary["orientation_rms_deg"]) > _ORIENTATION_ERROR:
            warnings.append(
                f"The model misses the measured orientations by {error:.1f} degrees RMS: its axes "
                "or limits do not allow this motion. The 66-DoF model allows any."
            )
        if summary.get("force_rms_n", 0.0) > _FORCE_RESIDUAL * mass * GRAVITY:
            warnings.append(
                f"Forces and motion disagree by {summary['force_rms_n']:.0f} N RMS. Check that "
                "they are of one trial, on one clock, and that nothing else bears weight."
            )
        return warnings

    def _add(self, name: str, errors: Array) -> None:
        known = errors[np.isfinite(errors).all(axis=1)]
        self._squares[name] += np.sum(known**2, axis=0)
        self._counts[name] += len(known)

    def _rms(self, name: str) -> Array:
        return np.sqrt(self._squares[name] / self._counts[name])
