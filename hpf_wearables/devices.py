"""Devices, which group sensors, and the remapper, which merges devices by time (thesis ch. 7)."""

from collections.abc import Iterable

from hpf_core.arrays import Array
from hpf_core.errors import InputError, suggest
from hpf_wearables.sensors import Sensor, SensorStatus


class WearableDevice:
    """Sensors under one name. A subclass feeds them from its hardware."""

    def __init__(self, name: str, sensors: Iterable[Sensor] = ()) -> None:
        self.name = name
        self.sensors: dict[str, Sensor] = {}
        for sensor in sensors:
            if self.sensors.setdefault(sensor.name, sensor) is not sensor:
                raise InputError(f"{name} has two sensors called {sensor.name!r}")

    def __getitem__(self, name: str) -> Sensor:
        if name not in self.sensors:
            cause = f"{self.name} has no sensor {name!r}"
            raise InputError(cause, remedy=suggest(name, self.sensors))
        return self.sensors[name]

    def status(self, now: float) -> SensorStatus:
        """That of its worst sensor."""
        statuses = (sensor.status(now) for sensor in self.sensors.values())
        return min(statuses, key=lambda status: status.value, default=SensorStatus.UNKNOWN)


class Remapper:
    """Several devices on one clock, read as one."""

    def __init__(self, devices: Iterable[WearableDevice], *, max_gap: float = 0.1) -> None:
        """A gap of up to `max_gap` [s] in a sensor's readings is bridged."""
        self._devices = list(devices)
        self._max_gap = max_gap
        if len({device.name for device in self._devices}) < len(self._devices):
            raise InputError("two devices have the same name")

    def at(self, time: float) -> dict[str, Array] | None:
        """Each value at `time` [s], by `device/sensor`, or None while one is awaited.

        A sensor that has gone past `time` with no reading near it gives NaN.
        """
        values = {}
        for device in self._devices:
            for name, sensor in device.sensors.items():
                if (value := sensor.at(time, self._max_gap)) is None:
                    return None
                values[f"{device.name}/{name}"] = value
        return values
