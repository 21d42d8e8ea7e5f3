"""MVN's datagrams in, one character's samples out."""

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model.anatomy import SEGMENTS
from hpf_model.skeleton import LANDMARKS, Skeleton
from hpf_wearables.mvn import protocol
from hpf_wearables.mvn.assembly import MOTION_KINDS, FrameAssembler
from hpf_wearables.mvn.clock import SuitClock
from hpf_wearables.mvn.protocol import Datagram, Kind
from hpf_wearables.samples import MotionSample


class MvnDecoder:
    """Works with type 02 alone, and adds velocities and accelerations from 21 and 22."""

    def __init__(self, *, character: int = 0) -> None:
        self.skeleton: Skeleton | None = None  # from type 13
        self.metadata: dict[str, str] = {}  # from type 12
        self.centre_of_mass: Array | None = None  # MVN's own, from type 24
        self.time_code = ""  # from type 25
        self.characters: set[int] = set()  # all that were heard of
        self.kinds: set[int] = set()  # the types of datagram that this character has had
        self.frames = FrameAssembler()
        self._character = character
        self._clock = SuitClock()
        self._origins: dict[str, Array] = {}
        self._landmarks: dict[str, Array] = {}

    def step(self, data: bytes, arrival: float) -> list[MotionSample]:
        """The samples that a datagram completes, with their times on the clock of `arrival` [s].

        A broken datagram raises an `InputError`, and the stream can go on.
        """
        datagram = Datagram.parse(data)
        self.characters.add(datagram.character)
        if datagram.character != self._character:
            return []
        self.kinds.add(datagram.kind)
        if datagram.kind not in MOTION_KINDS:
            self._note(datagram)
            return []
        datagram.records()  # before a broken one can disturb the order
        samples = []
        for frame in self.frames.step(datagram, arrival):
            arrays = frame.arrays()
            if arrays and (time := self._clock.step(frame.milliseconds, frame.arrival)) is not None:
                samples.append(MotionSample(time, **arrays))
        return samples

    def time_of(self, milliseconds: int) -> float | None:
        """[s] of a datagram near the last sample, or None before the first."""
        return self._clock.peek(milliseconds)

    def _note(self, datagram: Datagram) -> None:
        if datagram.kind == Kind.METADATA:
            self.metadata = protocol.read_metadata(datagram.payload)
        elif datagram.kind == Kind.CENTRE_OF_MASS:
            self.centre_of_mass = protocol.read_centre_of_mass(datagram.payload)
        elif datagram.kind == Kind.TIME_CODE:
            self.time_code = protocol.read_time_code(datagram.payload)
        elif datagram.kind == Kind.SCALE:
            self._scale(*protocol.read_scale(datagram.payload))

    def _scale(self, origins: dict[str, Array], points: dict[str, Array]) -> None:
        """The segments come first, and the points over several more datagrams."""
        if origins and not set(SEGMENTS) <= origins.keys():
            raise InputError("the scale lacks some of the 23 body segments")
        origins = origins or self._origins
        landmarks = self._landmarks | {name: points[name] for name in LANDMARKS if name in points}
        if origins:
            self.skeleton = Skeleton.from_t_pose([origins[name] for name in SEGMENTS], landmarks)
        self._origins = origins
        self._landmarks = landmarks
