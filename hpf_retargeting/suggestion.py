"""Draft a map from a robot's kinematic tree."""

import itertools
import json

import numpy as np

from hpf_core.errors import InputError
from hpf_model import Model
from hpf_model.model import Joint
from hpf_retargeting.limb_geometry import BALL_JOINTS
from hpf_retargeting.limbs import ARMS, LEGS, Limb
from hpf_retargeting.zero_pose import ZeroPose

Chain = list[Joint]  # from the trunk outwards
Pair = tuple[Chain, Chain]

_SHORTEST_LIMB, _LONGEST_LIMB = 4, 7  # joints
_LONGEST_NECK = 4  # joints
_LONGEST_SPINE = 3  # joints
_MIRROR_TOLERANCE = 0.1  # of the limb's reach
_LEG_DROP = 0.8  # of its reach, by which a leg ends under the root at least


def suggest_map(model: Model) -> str:
    """YAML. Limbs are mirrored chains; the lower pair are legs, and what is left on top a neck."""
    pose = ZeroPose(model)
    chains = _unbranched_chains(pose)
    pairs = _limb_pairs(pose, chains)
    has_legs = LEGS in pairs
    links = {}
    for limbs, pair in pairs.items():
        if has_legs:
            links["Pelvis" if limbs == LEGS else "T8"] = _carrying_link(pose, pair)
        for limb, chain in zip(limbs, _left_first(pose, pair), strict=True):
            links |= zip(limb, _limb_links(pose, chain), strict=True)
    if head := _head(pose, chains, list(pairs.values())):
        links["Head"] = head
    lines = [
        "# Drafted from the kinematic tree. Check left and right.",
        "format_version: 1",
        f"fixed_base: {json.dumps(not has_legs)}",
        "links:",
        *(f"  {segment}: {json.dumps(link)}" for segment, link in links.items()),
    ]
    return "\n".join(lines) + "\n"


def _unbranched_chains(pose: ZeroPose) -> list[Chain]:
    """The moving joints, cut wherever the tree of them forks."""
    parents = {joint: next(reversed(pose.chain(joint.parent)), None) for joint in pose.model.dofs}
    chains: list[Chain] = []
    for joint, parent in parents.items():
        if parent is None or list(parents.values()).count(parent) > 1:
            chains.append([])
        chains[-1].append(joint)  # depth first, so the last chain is the parent's
    return chains


def _limb_pairs(pose: ZeroPose, chains: list[Chain]) -> dict[tuple[Limb, Limb], Pair]:
    """The longest two pairs of mirrored chains, as arms and legs. The higher comes first."""
    pairs = [pair for pair in itertools.combinations(chains, 2) if _are_mirrored_limbs(pose, *pair)]
    if not pairs:
        raise InputError("the robot has no pair of limbs", remedy="Write its map by hand.")
    longest, *others = sorted(pairs, key=lambda pair: -_reach(pose, pair[0]))
    if others:
        arms, legs = sorted([longest, others[0]], key=lambda pair: -_start_height(pose, pair))
        return {ARMS: arms, LEGS: legs}
    chain, _ = longest
    hangs_down = _end_height(pose, chain) < -_LEG_DROP * _reach(pose, chain)
    return {LEGS if hangs_down else ARMS: longest}


def _are_mirrored_limbs(pose: ZeroPose, first: Chain, second: Chain) -> bool:
    if not len(first) == len(second) >= _SHORTEST_LIMB:
        return False
    reach = _reach(pose, first)
    height_difference = abs(_end_height(pose, first) - _end_height(pose, second))
    reach_difference = abs(reach - _reach(pose, second))
    return height_difference + reach_difference < _MIRROR_TOLERANCE * reach


def _head(pose: ZeroPose, chains: list[Chain], pairs: list[Pair]) -> str | None:
    """The end of the highest short chain that is no limb, and ends above the shoulders."""
    limbs = [chain for pair in pairs for chain in pair]
    shoulder_height = _start_height(pose, pairs[0])
    heads = [
        chain[-1].child
        for chain in chains
        if chain not in limbs
        and len(chain) <= _LONGEST_NECK
        and len(pose.chain(chain[0].parent)) <= _LONGEST_SPINE
        and _end_height(pose, chain) > shoulder_height
    ]
    return max(heads, key=pose.height, default=None)


def _carrying_link(pose: ZeroPose, pair: Pair) -> str:
    chain, _ = pair
    above = pose.chain(chain[0].parent)
    return above[-1].child if above else pose.model.root


def _reach(pose: ZeroPose, chain: Chain) -> float:
    return float(np.linalg.norm(pose.origin(chain[-1].child) - pose.origin(chain[0].child)))


def _start_height(pose: ZeroPose, pair: Pair) -> float:
    chain, _ = pair
    return pose.height(chain[0].child)


def _end_height(pose: ZeroPose, chain: Chain) -> float:
    return pose.height(chain[-1].child)


def _left_first(pose: ZeroPose, pair: Pair) -> list[Chain]:
    """By name where the names tell, since a root's x need not point forward, and else by y."""

    def leftness(chain: Chain) -> tuple[bool, float]:
        name = chain[-1].name.lower()
        named_left = "left" in name or (name.startswith("l") and not name.startswith("leg"))
        _, y, _ = pose.origin(chain[-1].child)
        return named_left and "right" not in name, y

    return sorted(pair, key=leftness, reverse=True)


def _limb_links(pose: ZeroPose, chain: Chain) -> tuple[str, str, str]:
    """The hinge is the joint whose axis is farthest from both ends of the limb."""
    chain = chain[:_LONGEST_LIMB]  # any more are a gripper's
    start = pose.centre(chain[:BALL_JOINTS])
    tip = pose.origin(chain[-1].child)
    inner = range(1, len(chain) - 1)
    hinge = max(inner, key=lambda number: pose.clearance(chain[number], start, tip))
    return chain[hinge - 1].child, chain[hinge].child, chain[-1].child
