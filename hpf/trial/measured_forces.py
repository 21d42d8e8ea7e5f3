"""The forces that go with a source's motion."""

import contextlib
from collections.abc import Iterator

from hpf.trial.request import TrialRequest
from hpf.trial.sources.source import Source
from hpf.trial.trial_setup import Setup
from hpf_core.errors import InputError
from hpf_dynamics.forces import alignment
from hpf_dynamics.forces.types import TrialForces


def align_forces(source: Source, setup: Setup) -> TrialForces:
    request = setup.request
    if not (request.forces or source.forces) and (request.time_offset or request.lab_transform):
        raise InputError("--time-offset and --lab-transform need --forces")
    if source.upper_body:  # there are no feet to put them on
        return alignment.no_forces(source.recording)
    with blaming_forces(request):
        paths = request.forces
        return alignment.align_forces(source.recording, paths, source.forces, setup.force_options)


@contextlib.contextmanager
def blaming_forces(request: TrialRequest) -> Iterator[None]:
    """An error that names no file is given those that hold the forces."""
    try:
        yield
    except InputError as error:
        files = request.forces or [request.motion]
        raise error.within(", ".join(map(str, files))) from None
