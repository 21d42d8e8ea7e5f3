"""MuJoCo refuses the point masses, and the empty links between joints, that many URDFs have."""

import dataclasses

import numpy as np

from hpf_core.errors import InputError
from hpf_model import Model
from hpf_model.human import TRACE_INERTIA, TRACE_MASS
from hpf_model.model import Link, with_ancestors

_NO_INERTIA = 1e-13  # [kg m^2]


def with_solid_links(model: Model) -> Model:
    """`model`, in which each link that weighs or turns has at least a trace of mass and inertia."""
    carrying = with_ancestors(model, (name for name, link in model.links.items() if link.mass))
    for joint in model.dofs:
        if joint.child not in carrying:
            raise InputError(
                "it moves nothing that has mass, so it cannot be simulated",
                place=f"joint {joint.name!r}",
                remedy=f"Give link {joint.child!r} an <inertial>, or make the joint fixed.",
            )
    moving = {joint.child for joint in model.dofs}
    links = {
        name: _solid(link) if link.mass or link.inertia.any() or name in moving else link
        for name, link in model.links.items()
    }
    return dataclasses.replace(model, links=links)


def _solid(link: Link) -> Link:
    moments, axes = np.linalg.eigh(link.inertia)
    inertia = link.inertia
    if moments.min() < _NO_INERTIA:
        inertia = axes @ np.diag(np.maximum(moments, TRACE_INERTIA)) @ axes.T
    return dataclasses.replace(link, mass=link.mass or TRACE_MASS, inertia=inertia)
