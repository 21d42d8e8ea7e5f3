"""Force plates in C3D files, against ezc3d and against a known load."""

import contextlib

import ezc3d
import numpy as np
import pytest
from wearables.c3d_files import CORNERS, DEC, INTEL, MIPS, c3d_bytes

from hpf_model import InputError
from hpf_wearables.files.forces import c3d, read_force_file

# The reaction in the plate's frame, at a point [mm] of its top, with a free moment [N mm].
FORCE = np.linspace([30, -50, -600], [-40, 20, -800], 40)
POINT = np.linspace([100, -50, 0], [-150, 80, 0], 40)
FREE = np.linspace([0, 0, 4000], [0, 0, -2000], 40)
MOMENT = np.cross(POINT, FORCE) + FREE
TYPE_2 = np.hstack([FORCE, MOMENT])


def to_lab(vectors):
    return vectors[:, [1, 0, 2]] * [1, 1, -1]


LAB_MOMENT = np.cross(to_lab(POINT) + CORNERS.mean(axis=0), to_lab(FORCE)) + to_lab(FREE)
IN_LAB = np.hstack([to_lab(FORCE), LAB_MOMENT / 1000])


def about(sensor):
    return np.hstack([FORCE, MOMENT - np.cross(sensor, FORCE)])


def four_sensors():
    """Each of Kistler's eight channels is a unit force at a sensor."""
    sensors = np.array([[120, 200, 50], [-120, 200, 50], [-120, -200, 50], [120, -200, 50]])
    directions = np.eye(3)[[0, 0, 1, 1, 2, 2, 2, 2]]
    effects = np.hstack([directions, np.cross(sensors[[0, 2, 0, 1, 0, 1, 2, 3]], directions)])
    return TYPE_2 @ np.linalg.pinv(effects)


def plate(kind, origin=(0, 0, 0), **more):
    values = {"TYPE": [kind], "ORIGIN": np.array([origin], float)} | more
    return {f"FORCE_PLATFORM:{name}": value for name, value in values.items()}


MATRIX = np.eye(6) + np.random.default_rng(0).normal(0, 0.001, (6, 6))
IN_METRES = {"POINT:UNITS": "m", "FORCE_PLATFORM:CORNERS": CORNERS[None] / 1000}
NEWTON_METRES = TYPE_2 / [1, 1, 1, 1000, 1000, 1000]
KINDS = {
    "type 1": (np.hstack([FORCE, POINT[:, :2], FREE[:, 2:]]), plate(1)),
    "type 2": (about([2, -3, 40]), plate(2, (-2, 3, -40))),
    "origin reversed": (about([2, -3, 40]), plate(2, (2, -3, 40))),
    "type 3": (four_sensors(), plate(3, (120, 200, -50))),
    "type 3, depth positive": (four_sensors(), plate(3, (120, 200, 50))),
    "type 4": (TYPE_2 @ np.linalg.inv(MATRIX).T, plate(4, CAL_MATRIX=MATRIX.T[None])),
    "force on the plate": (-TYPE_2, {}),
    "metres": (NEWTON_METRES, IN_METRES),
    "metres cut short": (NEWTON_METRES, IN_METRES | {"POINT:UNITS": "mete"}),
    "metres unsaid": (NEWTON_METRES, IN_METRES | {"POINT:UNITS": None}),
    "N m beside mm": (NEWTON_METRES, {"ANALOG:UNITS": ["N"] * 3 + ["N.m"] * 3}),
    "N mm called N m": (TYPE_2, {"ANALOG:UNITS": ["N"] * 3 + ["Nm"] * 3}),
    "N mm beside m": (TYPE_2, IN_METRES | {"ANALOG:UNITS": ["N"] * 3 + ["Nmm"] * 3}),
    "loaded in ZERO": (TYPE_2, plate(2, ZERO=[1, 10])),
}


@pytest.fixture
def read(tmp_path):
    def read_bytes(content):
        (tmp_path / "trial.c3d").write_bytes(content)
        return read_force_file(tmp_path / "trial.c3d")

    return read_bytes


def by_ezc3d(path):
    """Of a file in millimetres."""
    for found in ezc3d.c3d(str(path), extract_forceplat_data=True)["data"]["platform"]:
        force = found["force"].T
        moment = found["moment"].T + np.cross(found["corners"].mean(axis=1), force)
        yield np.hstack([force, moment / 1000])


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_plate_gives_the_load(read, kind):
    (found,) = read(c3d_bytes(*KINDS[kind]))
    np.testing.assert_allclose(found.values[:], IN_LAB, atol=1e-3)
    np.testing.assert_allclose(found.time, np.arange(40) / 200)


@pytest.mark.parametrize("processor", [INTEL, DEC, MIPS])
@pytest.mark.parametrize("offset", [None, 0, -500, 2048, 32767, 32768])
def test_every_way_to_store_numbers_gives_the_load(read, processor, offset):
    (found,) = read(c3d_bytes(TYPE_2, processor=processor, offset=offset))
    np.testing.assert_allclose(found.values[:], IN_LAB, atol=0.05)


@pytest.mark.parametrize("processor", [INTEL, DEC])
@pytest.mark.parametrize("kind", ["type 2", "type 4"])
def test_ezc3d_finds_that_load_in_these_files_too(tmp_path, kind, processor):
    (tmp_path / "trial.c3d").write_bytes(c3d_bytes(*KINDS[kind], processor=processor))
    np.testing.assert_allclose(*by_ezc3d(tmp_path / "trial.c3d"), IN_LAB, atol=1e-3)


@pytest.mark.parametrize("name", ["walk_three_plates", "type3_plates"])
def test_real_plates_are_ezc3ds_but_for_a_baseline(data, name):
    path = data / "c3d" / f"{name}.c3d"
    for found, expected in zip(read_force_file(path), by_ezc3d(path), strict=True):
        removed = expected - found.values[:]
        assert np.ptp(removed, axis=0).max() < 1e-6
        assert np.linalg.norm(removed[0, :3]) < 25


@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("c3d-plate-baseline/baseline.c3d", 1),
        ("c3d-refused/no_analog_rate.c3d", 2),
        ("c3d-refused/no_point_group.c3d", 1),
        ("c3d-refused/parameters_in_block_11.c3d", 1),
        ("c3d-refused/units_meters.c3d", 1),
    ],
)
def test_one_walk_as_other_systems_write_it(cases, name, step):
    plain = by_ezc3d(cases / "c3d-plate-baseline" / "zeroed.c3d")
    for found, expected in zip(read_force_file(cases / name), plain, strict=True):
        np.testing.assert_allclose(found.values[:], expected[::step], atol=1e-3)
        assert found.time[1] == step / 200


def test_a_baseline_is_found_without_zero(cases, read):
    folder = cases / "c3d-plate-baseline"
    plates = read((folder / "baseline.c3d").read_bytes().replace(b"ZERO", b"NONE"))
    for found, expected in zip(plates, by_ezc3d(folder / "zeroed.c3d"), strict=True):
        np.testing.assert_allclose(found.values[:], expected, atol=1e-3)


def test_a_long_description_is_passed_over(cases):
    (found,) = read_force_file(cases / "c3d-long-description" / "plate.c3d")
    assert np.abs(found.values[:][:, 2]) == pytest.approx(700)


@pytest.mark.parametrize(
    ("last_frame", "changes", "lost_rows"),
    [
        (None, {}, 0),
        (65535, {"POINT:FRAMES": 65535, "POINT:LONG_FRAMES": 70_000.0}, 0),
        (65535, {"TRIAL:ACTUAL_START_FIELD": [1, 0], "TRIAL:ACTUAL_END_FIELD": [4464, 1]}, 0),
        (65535, {"POINT:FRAMES": 65535}, 16),  # the last block may be padding
    ],
)
def test_more_frames_than_the_header_can_count(read, monkeypatch, last_frame, changes, lost_rows):
    monkeypatch.setattr(c3d, "_BLOCK_ROWS", 50_000)
    (found,) = read(c3d_bytes(np.tile(TYPE_2, (3500, 1)), changes, last_frame=last_frame))
    rows = len(found.time)
    assert 140_000 - lost_rows <= rows <= 140_000
    assert found.time[-1] == (rows - 1) / 200
    assert np.abs(found.values[:] - np.tile(IN_LAB, (3500, 1))[:rows]).max() < 1e-3


def test_a_spare_plate_needs_no_place(read):
    corners = np.stack([CORNERS, 0 * CORNERS])
    channels = np.arange(1, 13).reshape(2, 6)
    two = plate(2, USED=2, TYPE=[2, 2], ORIGIN=np.zeros((2, 3)), CORNERS=corners, CHANNEL=channels)
    assert len(read(c3d_bytes(np.hstack([TYPE_2, 0 * TYPE_2]), two))) == 1
    with pytest.raises(InputError, match="plate 2 cannot be placed"):
        read(c3d_bytes(np.hstack([TYPE_2, TYPE_2]), two))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (c3d_bytes(TYPE_2)[:-600], "cut short"),
        (c3d_bytes(TYPE_2, plate(6)), "of type 6"),
        (c3d_bytes(TYPE_2, plate(4)), "CAL_MATRIX: plate 1 is not described"),
        (c3d_bytes(four_sensors(), plate(3)), "where its sensors are"),
        (c3d_bytes(TYPE_2, plate(2, USED=0)), "no force-plate data"),
        (c3d_bytes(TYPE_2, {"POINT:UNITS": "m"}), "cannot be placed"),
        (c3d_bytes(TYPE_2, {"ANALOG:RATE": 1000.0}), "1000 Hz, but the frames have 200"),
        (c3d_bytes(TYPE_2, {"ANALOG:SCALE": None}, offset=0), "ANALOG:SCALE: it is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kind", ["type 1", "type 3", "type 4"])
def test_any_damage_gives_sound_channels_or_an_input_error(read, kind):
    random = np.random.default_rng(0)
    clean = np.frombuffer(c3d_bytes(*KINDS[kind]), np.uint8)
    telling = np.r_[0:24, 512:1200, 2560:2700]  # header, parameters and the first data
    for _ in range(150):
        damaged = clean.copy()
        damaged[random.choice(telling, 2)] = random.choice([0, 127, 255, random.integers(256)], 2)
        with contextlib.suppress(InputError):
            for channel in read(damaged.tobytes()):
                assert np.isfinite(channel.values[:]).all()
                assert np.all(np.diff(channel.time) > 0)
