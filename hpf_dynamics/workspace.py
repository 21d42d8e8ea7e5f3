"""The arrays that the dynamics kernels work on, and keep from one instant to the next."""

from typing import NamedTuple

import numpy as np

from hpf_core.arrays import GRAVITY, Mask, Records
from hpf_dynamics.ground.insole_records import INSOLE, INSOLE_BALANCE
from hpf_dynamics.ground.prediction import PREDICTOR
from hpf_dynamics.ground.soles import sole_points
from hpf_dynamics.ground.supports.detection import SUPPORT
from hpf_dynamics.hands.records import LOAD_FILTER
from hpf_dynamics.segments import segment_records
from hpf_dynamics.tree_gaussian import NODE
from hpf_dynamics.types import DynamicsParameters
from hpf_dynamics.uncertainty.records import DOUBT
from hpf_model.anatomy import FEET
from hpf_model.model import Model
from hpf_model.tree import flatten


class Workspace(NamedTuple):
    """A kernel can change a record only inside an array, so a lone record is an array of one."""

    bodies: Records
    segments: Records
    nodes: Records  # of the Gaussian tree, one a segment
    sole_points: Records
    load_filter: Records  # one
    predictor: Records  # one
    support: Records  # one
    insoles: Records  # one a foot
    insole_balance: Records  # one
    doubts: Records  # one a segment
    settings: Records  # one, with the fields of `DynamicsParameters`
    contacts: Mask  # whether each foot is down
    landing_force: float  # [N]


def new_workspace(model: Model, parameters: DynamicsParameters) -> Workspace:
    bodies, links = flatten(model)
    segments = segment_records(model, bodies, links)
    nodes = np.zeros(len(segments), NODE)
    nodes["parent"] = segments["parent"]
    return Workspace(
        bodies=bodies,
        segments=segments,
        nodes=nodes,
        sole_points=sole_points(model),
        load_filter=np.zeros(1, LOAD_FILTER),
        predictor=np.zeros(1, PREDICTOR),
        insoles=np.zeros(len(FEET), INSOLE),
        insole_balance=np.zeros(1, INSOLE_BALANCE),
        support=np.zeros(1, SUPPORT),
        doubts=np.zeros(len(segments), DOUBT),
        settings=_as_record(parameters),
        contacts=np.zeros(len(FEET), bool),
        landing_force=parameters.contact_threshold * model.mass * GRAVITY,
    )


def _as_record(parameters: DynamicsParameters) -> Records:
    values = parameters.to_mapping()
    fields = [(name, float, np.shape(value)) for name, value in values.items()]
    return np.array([tuple(values.values())], np.dtype(fields, align=True))
