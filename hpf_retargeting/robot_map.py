"""Which robot link follows which human segment."""

from dataclasses import dataclass
from importlib import resources
from pathlib import Path

from hpf_core.errors import InputError, suggest
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_kinematics import CoupledLimit
from hpf_model import SEGMENTS, Model, Skeleton, human_model, load_model
from hpf_model.human import NOMINAL_MASS
from hpf_model.robots import INSTALLED_ROBOTS, robot_path

_MAPS = resources.files("hpf_retargeting.maps")
SHIPPED_MAPS = tuple(
    sorted(Path(file.name).stem for file in _MAPS.iterdir() if file.name.endswith(".yaml"))
)
_NOMINAL_HEIGHT = 1.75  # [m]


@dataclass(frozen=True, kw_only=True)
class RobotMap(Parameters):
    """What a map file holds."""

    format_version: int = parameter(1, "Of this file", at_least=1, at_most=1)
    links: dict[str, str] = parameter(doc="The robot's link for each human segment")
    fixed_base: bool = parameter(False, "The robot is bolted down")
    weights: dict[str, float] = parameter({}, "By segment, in place of the defaults", at_least=0)
    offsets: dict[str, tuple[float, float, float]] = parameter(
        {},
        "By segment: roll, pitch and yaw of its frame in the link [rad], in place of the computed",
    )
    coupled_limits: tuple[CoupledLimit, ...] = parameter((), "Linear limits over several joints")
    is_human: bool = parameter(False, "The links have the segments' own frames and proportions")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.links:
            raise InputError("there are no pairs", place="links")
        for key, known in (("links", SEGMENTS), ("weights", self.links), ("offsets", self.links)):
            for name in getattr(self, key).keys() - set(known):
                where = "" if key == "links" else " under links"
                cause = f"there is no segment {name!r}{where}"
                raise InputError(cause, place=key, remedy=suggest(name, known))

    def check(self, model: Model) -> None:
        """Raise, with the nearest names, if the map names what `model` does not have."""
        for segment, link in self.links.items():
            try:
                model.link(link)
            except InputError as error:
                raise error.within(place=f"links.{segment}") from None
        for limit in self.coupled_limits:
            for joint in limit.coefficients:
                model.dof_index(joint)


def load_robot(
    robot: str,
    *,
    urdf: str | None = None,
    map_file: str | Path | None = None,
    skeleton: Skeleton | None = None,
) -> tuple[Model, RobotMap]:
    """A robot by name or by its URDF's path. The robot `human` has `skeleton`."""
    model = load_robot_model(robot, urdf=urdf, skeleton=skeleton)
    if map_file is None and robot not in SHIPPED_MAPS:
        remedy = "Give --map. `hpf retarget --robot URDF --suggest-map` drafts one."
        raise InputError(f"hpf has no map for {robot}", remedy=remedy)
    path = str(map_file or _MAPS / f"{robot}.yaml")
    robot_map = load_parameters(RobotMap, path)
    try:
        robot_map.check(model)
    except InputError as error:
        raise error.within(path) from None
    return model, robot_map


def load_robot_model(robot: str, *, urdf: str | None, skeleton: Skeleton | None = None) -> Model:
    if urdf is None and robot == "human":
        return human_model(skeleton or Skeleton.from_height(_NOMINAL_HEIGHT), NOMINAL_MASS)
    if urdf is None and robot in SHIPPED_MAPS and robot not in INSTALLED_ROBOTS:
        raise InputError(f"hpf has the map of {robot}, but not its model", remedy="Give --urdf.")
    names = sorted({*SHIPPED_MAPS, *INSTALLED_ROBOTS})
    if robot not in names and robot.isalnum() and not Path(robot).exists():
        raise InputError(f"there is no robot {robot!r}", remedy=suggest(robot, names))
    return load_model(robot_path(urdf or robot))
