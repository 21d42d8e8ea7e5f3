"""Draft a map from a robot's kinematic tree."""

import itertools
import json

import numpy as np

from hpf_core.errors import InputError
from hpf_model import Model
from hpf_model.model import Joint
from hpf_retargeting.body import ARMS, LEGS
from hpf_retargeting.zero_pose import ZeroPose

_SHORTEST_LIMB, _LONGEST_LIMB = 4, 7  # joints


def suggest_map(model: Model) -> str:
    """YAML. Limbs are mirrored chains; the lower pair are legs, and what is left on top a neck."""
    pose = ZeroPose(model)
    chains = _unbranched_chains(pose)
    pairs = [
        (first, second)
        for first, second in itertools.combinations(chains, 2)
        if len(first) == len(second) >= _SHORTEST_LIMB and _mirrored(pose, first, second)
    ]
    pairs = sorted(pairs, key=lambda pair: -_reach(pose, pair[0]))[:2]
    if not pairs:
        raise InputError("the robot has no pair of limbs", remedy="Write its map by hand.")
    pairs.sort(key=lambda pair: -pose.origin(pair[0][0].child)[2])
    has_legs = len(pairs) == 2 or pose.origin(pairs[0][0][-1].child)[2] < -0.8 * _reach(
        pose, pairs[0][0]
    )
    kinds = [ARMS, LEGS] if len(pairs) == 2 else [LEGS] if has_legs else [ARMS]
    links = {}
    for limbs, pair in zip(kinds, pairs, strict=True):
        above = pose.chain(pair[0][0].parent)
        if has_legs:
            links["Pelvis" if limbs is LEGS else "T8"] = above[-1].child if above else model.root
        for limb, chain in zip(limbs, _left_first(pose, pair), strict=True):
            links |= zip(limb, _limb_links(pose, chain), strict=True)
    shoulder = pose.origin(pairs[0][0][0].child)[2]
    necks = [c for c in chains if not any(c in pair for pair in pairs) and len(c) < 5]
    necks = [
        c
        for c in necks
        if pose.origin(c[-1].child)[2] > shoulder and len(pose.chain(c[0].parent)) < 4
    ]
    if necks:
        links["Head"] = max(necks, key=lambda chain: pose.origin(chain[-1].child)[2])[-1].child
    lines = [f"  {segment}: {json.dumps(link)}" for segment, link in links.items()]
    header = ["# Drafted from the kinematic tree. Check left and right.", "format_version: 1"]
    return "\n".join([*header, f"fixed_base: {json.dumps(not has_legs)}", "links:", *lines]) + "\n"


def _unbranched_chains(pose: ZeroPose) -> list[list[Joint]]:
    """The moving joints, cut wherever the tree of them forks."""
    parents = {joint: next(reversed(pose.chain(joint.parent)), None) for joint in pose.model.dofs}
    chains: list[list[Joint]] = []
    for joint, parent in parents.items():
        if parent is None or list(parents.values()).count(parent) > 1:
            chains.append([])
        chains[-1].append(joint)  # depth first, so the last chain is the parent's
    return chains


def _reach(pose: ZeroPose, chain: list[Joint]) -> float:
    return float(np.linalg.norm(pose.origin(chain[-1].child) - pose.origin(chain[0].child)))


def _mirrored(pose: ZeroPose, first: list[Joint], second: list[Joint]) -> bool:
    heights = [pose.origin(chain[-1].child)[2] for chain in (first, second)]
    reach = _reach(pose, first)
    return abs(heights[0] - heights[1]) + abs(reach - _reach(pose, second)) < 0.1 * reach


def _left_first(pose: ZeroPose, pair: tuple[list[Joint], list[Joint]]) -> list[list[Joint]]:
    """By name where the names tell, since a root's x need not point forward, and else by y."""

    def leftness(chain: list[Joint]) -> tuple[bool, float]:
        name = chain[-1].name.lower()
        named = "left" in name or (name.startswith("l") and not name.startswith("leg"))
        return named and "right" not in name, pose.origin(chain[-1].child)[1]

    return sorted(pair, key=leftness, reverse=True)


def _limb_links(pose: ZeroPose, chain: list[Joint]) -> tuple[str, str, str]:
    """The hinge is the joint whose axis is farthest from both ends of the limb."""
    chain = chain[:_LONGEST_LIMB]  # any more are a gripper's
    start, tip = pose.centre(chain[:3]), pose.origin(chain[-1].child)
    hinge = max(
        range(1, len(chain) - 1),
        key=lambda n: min(pose.distance(chain[n], start), pose.distance(chain[n], tip)),
    )
    return chain[hinge - 1].child, chain[hinge].child, chain[-1].child
