"""How well the estimate fits what was measured, summed over a trial."""

from typing import Any

import numpy as np

from hpf.trial.blocks import DynamicsBlock
from hpf_core.arrays import Array
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS


class _RunningRms:
    """Of each column, over the rows that have no NaN."""

    def __init__(self) -> None:
        self.count = 0
        self._squares: Any = 0.0

    def add(self, errors: Array) -> None:
        known = errors[np.isfinite(errors).all(axis=1)]
        self._squares += np.sum(known**2, axis=0)
        self.count += len(known)

    def value(self) -> Array:
        return np.sqrt(self._squares / self.count)


class Residuals:
    def __init__(self) -> None:
        self._orientation = _RunningRms()
        self._worst_orientation = 0.0
        self._balance = _RunningRms()
        self._pelvis = _RunningRms()
        self._links = {link: _RunningRms() for link in CONTACT_LINKS}

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        self._orientation.add(kinematics.orientation_errors)
        self._worst_orientation = max(self._worst_orientation, kinematics.orientation_errors.max())
        if dynamics is None:
            return
        self._balance.add(dynamics.residual_wrench)
        self._pelvis.add(dynamics.base_acceleration_error)
        errors = dynamics.wrenches - dynamics.measured_wrenches
        for column, link in enumerate(CONTACT_LINKS):
            self._links[link].add(errors[:, column])

    def summary(self) -> dict[str, Any]:
        """The `residuals` of summary.json."""
        orientation = np.sqrt(np.mean(self._orientation.value() ** 2))
        summary: dict[str, Any] = {
            "orientation_rms_deg": float(np.degrees(orientation)),
            "orientation_max_deg": float(np.degrees(self._worst_orientation)),
        }
        if self._balance.count:
            force, moment = np.split(self._balance.value(), 2)
            summary["force_rms_n"] = float(np.linalg.norm(force))
            summary["moment_rms_nm"] = float(np.linalg.norm(moment))
            summary["rmse"] = self._measurement_errors()
        return summary

    def _measurement_errors(self) -> list[dict[str, Any]]:
        rows = [_row("Pelvis", "linear acceleration", "m/s^2", self._pelvis.value())]
        for link, errors in self._links.items():
            if errors.count:
                force, moment = np.split(errors.value(), 2)
                rows.append(_row(link, "force", "N", force))
                rows.append(_row(link, "moment", "N m", moment))
        return rows


def _row(link: str, quantity: str, unit: str, errors: Array) -> dict[str, Any]:
    x, y, z = errors.tolist()
    return {"link": link, "quantity": quantity, "unit": unit, "x": x, "y": y, "z": z}
