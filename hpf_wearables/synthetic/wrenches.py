"""The wrenches that a motion needs from the ground, and those that the box puts on the hands."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_model.anatomy import FEET, HANDS, INDEX
from hpf_model.model import Model
from hpf_model.skeleton import Skeleton
from hpf_wearables.synthetic.kinematics import FrameMotion
from hpf_wearables.synthetic.posture import foot_path
from hpf_wearables.synthetic.script import Script

_UP = np.array([0.0, 0.0, 1.0])
_STRUT_SHARE = 0.5  # at 1, each foot would push straight at the pelvis
Links = Mapping[str, FrameMotion]


@dataclass(frozen=True, eq=False)
class Scene:
    """A person, what they do, and the mass [kg] that each of HANDS takes."""

    skeleton: Skeleton
    model: Model
    script: Script
    hand_loads: Mapping[str, float]

    @property
    def pelvis_height(self) -> float:
        """[m], standing."""
        return float(self.skeleton.t_pose[INDEX["Pelvis"], 2])

    def support(self, time: Array) -> tuple[Array, Array]:
        """Each foot's share of the ground's force (t, 2), and its planned pressure (t, 2, 3)."""
        left = self.script.left_support(time).clip(0.0, 1.0)
        paths = (foot_path(self.script, self.skeleton, side, time) for side in range(len(FEET)))
        centres = np.stack([path.pressure_centre for path in paths], axis=1)
        return np.column_stack([left, 1 - left]), centres

    def box_forces(self, links: Links, time: Array) -> tuple[Array, Array]:
        """The box's force on each hand, m (g - a), and its point: (t, 2, 3) each, in the world."""
        centres = [links[hand].at(self.model.links[hand].com) for hand in HANDS]
        masses = np.outer(self.script.grip(time), [self.hand_loads[hand] for hand in HANDS])
        accelerations = np.stack([centre.linear_acceleration for centre in centres], axis=1)
        points = np.stack([centre.position for centre in centres], axis=1)
        return -masses[..., None] * (accelerations + GRAVITY * _UP), points

    def ground_reaction(self, links: Links, time: Array) -> tuple[Array, Array, Array]:
        """The ground's force [N], zero-moment point p [m] and moment about p [N m], in the world.

        F = sum m (a - g) - sum f_box, M = sum (c x m (a - g) + I dw + w x I w) - sum c x f_box,
        over the links' centres of mass c, and p = z x M / F_z.
        """
        box_forces, points = self.box_forces(links, time)
        force = -box_forces.sum(axis=1)
        moment = -np.cross(points, box_forces).sum(axis=1)
        for name, link in self.model.links.items():
            centre = links[name].at(link.com)
            link_force = link.mass * (centre.linear_acceleration + GRAVITY * _UP)
            W_R_L = rotations.to_matrix(centre.orientation)
            w = np.einsum("tji,tj->ti", W_R_L, centre.angular_velocity)  # in the link's axes
            dw = np.einsum("tji,tj->ti", W_R_L, centre.angular_acceleration)
            euler = dw @ link.inertia + np.cross(w, w @ link.inertia)
            force += link_force
            moment += np.cross(centre.position, link_force) + np.einsum("tij,tj->ti", W_R_L, euler)
        point = np.cross(_UP, moment) / force[:, 2:]
        return force, point, moment - np.cross(point, force)

    def wrenches(self, links: Links, time: Array) -> Array:
        """(t, 4, 6): on FEET and HANDS, in world axes about each link's origin.

        Foot i takes its share s_i of the ground's force and free moment. Both planned pressure
        centres shift by the error of the zero-moment point, which makes the balance exact.
        """
        force, point, free_moment = (part[:, None] for part in self.ground_reaction(links, time))
        shares, centres = self.support(time)
        shares = shares[..., None]
        centres = centres + point - (shares * centres).sum(axis=1, keepdims=True)
        # Legs push along their length, so one brakes while the other drives. The two cancel.
        strut = force[..., 2:] * (point - centres) / self.pelvis_height
        box_forces, box_points = self.box_forces(links, time)
        forces = np.concatenate([shares * (force + _STRUT_SHARE * strut), box_forces], axis=1)
        origins = np.stack([links[name].position for name in (*FEET, *HANDS)], axis=1)
        moments = np.cross(np.concatenate([centres, box_points], axis=1) - origins, forces)
        moments[:, : len(FEET)] += shares * free_moment
        return np.concatenate([forces, moments], axis=-1)
