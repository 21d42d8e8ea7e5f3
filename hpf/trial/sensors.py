"""Set aside what faulty force sensors read, before anything is weighed or checked."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from hpf.trial.body import Mass, find_mass
from hpf.trial.sources.source import Source
from hpf.trial.trial_setup import Setup
from hpf_core.errors import InputError
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.checks.force_sensor import check_sensors
from hpf_dynamics.forces.alignment import no_forces
from hpf_dynamics.forces.survey import Survey, survey
from hpf_dynamics.forces.types import TrialForces

_ROUGHLY = "from the sound force readings"


@dataclass(frozen=True, eq=False)
class SoundForces:
    forces: TrialForces  # which have `missed` the frames of a faulty sensor
    survey: Survey | None  # None if no reading is of use
    mass: Mass


def sound_forces(source: Source, forces: TrialForces, setup: Setup) -> SoundForces:
    recording = source.recording
    carried = setup.hand_loads(recording.time).sum(axis=1)
    given = recording, forces.series, setup.config.filter, forces.missed, carried
    surveyed = survey(*given)
    stated = find_mass(source, None, setup)
    faulty = check_sensors(recording, forces, surveyed, stated.kg)
    if faulty is None:
        return SoundForces(forces, surveyed, find_mass(source, surveyed, setup))
    unweighed = InputError(f"the person cannot be weighed: {faulty.causes}", remedy="Give --mass.")
    if (np.isnan(surveyed.force_size) | faulty.frames).all():
        if stated.kg is None:
            raise unweighed
        none = dataclasses.replace(no_forces(recording), findings=tuple(faulty.findings))
        return SoundForces(none, None, stated)

    surveyed = survey(*given, faulty.frames)
    mass = find_mass(source, surveyed, setup)
    findings = [*faulty.findings, *forces.findings]
    if mass.kg is None:
        if faulty.mass is None:
            raise unweighed
        mass = Mass(faulty.mass, _ROUGHLY)
        message = (
            "With a faulty force sensor, there is no quiet standing to weigh in. The sound "
            f"readings give roughly {faulty.mass:.0f} kg, with any load: give --mass."
        )
        findings.append(Finding("mass", message))
    missed = forces.missed | faulty.frames
    forces = dataclasses.replace(forces, missed=missed, findings=tuple(findings))
    return SoundForces(forces, surveyed, mass)
