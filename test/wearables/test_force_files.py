"""Force files in the forms that people save, and whatever else may be in one."""

import contextlib
import itertools
import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hpf.config import Config
from hpf_core.yaml_file import load_parameters
from hpf_model import InputError
from hpf_wearables.files.forces import read_force_file
from hpf_wearables.files.forces.shoe_table import COLUMNS

VALUES = np.random.default_rng(0).normal(0, 900, (6, 12)).round(2)
TIME = np.arange(6) / 100
QUICK = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
NUMBERS = st.sampled_from(
    ["", "nan", "1e999", "-", "1,5", "1.234,5", '"', "0", "x", ";", "\t", "\n"]
)


def units(name):
    return "s" if name == "time" else "N" if "_f" in name else "N·m"


@QUICK
@given(
    delimiter=st.sampled_from([",", ", ", ";", "\t", "  ", " ; "]),
    comma=st.booleans(),
    thousands=st.booleans(),
    quoted=st.booleans(),
    case=st.sampled_from([str.lower, str.upper, str.title]),
    unit=st.sampled_from(["", " [{}]", " ({})", "row"]),
    title=st.sampled_from(["", "Trial 3, Müller; left foot first\n\n", "sep=;\n", "# note\n"]),
    spacer=st.sampled_from(["\n", "\r\n", "\r", "\n\n", "\n;;;\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    order=st.permutations(range(13)),
)
def test_every_way_of_saving_gives_the_same_numbers(
    tmp_path, delimiter, comma, thousands, quoted, case, unit, title, spacer, encoding, order
):
    quoted = (quoted or (delimiter[0] == "," and (comma or thousands))) and delimiter != "  "

    def number(value):
        text = f"{value:,.2f}" if thousands else f"{value:.2f}"
        return text.translate(str.maketrans(",.", ".,")) if comma else text

    header = [case(name) + ("" if unit == "row" else unit.format(units(name))) for name in COLUMNS]
    rows = [header, *([list(map(units, COLUMNS))] * (unit == "row"))]
    rows += [list(map(number, row)) for row in np.column_stack([TIME, VALUES])]
    lines = (delimiter.join(f'"{row[n]}"' if quoted else row[n] for n in order) for row in rows)
    (tmp_path / "shoes.csv").write_bytes((title + spacer.join(lines)).encode(encoding))
    left, right = read_force_file(tmp_path / "shoes.csv")
    np.testing.assert_array_equal(left.time, TIME)
    np.testing.assert_array_equal(np.hstack([left.values[:], right.values[:]]), VALUES)


def shoe_text(header=COLUMNS):
    rows = (",".join(map(str, row)) for row in np.column_stack([TIME, VALUES]))
    return "\n".join([",".join(header), *rows])


def test_units_in_the_header_are_applied_and_an_empty_cell_is_a_gap(tmp_path):
    header = [re.sub("(_f.)", r"\1 (kN)", re.sub("(_m.)", r"\1_Nmm", name)) for name in COLUMNS]
    text = shoe_text(["Time / ms", *header[1:]]).replace(f",{VALUES[2, 0]},", ",,")
    (tmp_path / "shoes.csv").write_text(text)
    left, right = read_force_file(tmp_path / "shoes.csv")
    assert (len(left.time), len(right.time), left.time_unit) == (5, 6, 1e-3)
    np.testing.assert_allclose(right.values[:], VALUES[:, 6:] * np.repeat([1e3, 1e-3], 3))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (re.sub(r"(\d)\.(\d)", r"\1,\2", shoe_text()), "use semicolons"),
        (";".join(COLUMNS) + "\n" + ";".join(["1,234"] * 13), "decimals or thousands"),
        (shoe_text().replace("left_fz", "left_fz [%BW]"), "unit 'bw' is not known"),
        (shoe_text().replace("left_fy", "LEFT FX"), "left_fx is there twice"),
        (shoe_text().replace("0.02,", "#DIV/0!,", 1), "line 4, column time"),
        (shoe_text()[:-30], "line 7: there are 9 cells"),
    ],
)
def test_what_is_ambiguous_is_named(tmp_path, text, message):
    (tmp_path / "shoes.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_force_file(tmp_path / "shoes.csv")


NAMINGS = {  # force, point and moment for a foot {0} and an axis {1}; the feet; whether they tell
    "gait": ("{0}ground_force_v{1} {0}ground_force_p{1} {0}ground_torque_{1}", ("", "1_"), False),
    "prefix": ("{0}_ground_force_v{1} {0}_ground_force_p{1} {0}_ground_torque_{1}", "RL", True),
    "infix": ("ground_force_{0}_v{1} ground_force_{0}_p{1} ground_torque_{0}_{1}", "rl", True),
    "mokka": ("ground_force{0}_v{1} ground_force{0}_p{1} ground_torque{0}_{1}", "12", False),
    "plates": ("ground_force_{0}_v{1} ground_force_{0}_p{1} ground_moment_{0}_m{1}", "12", False),
    "adapter": ("f{0}_{1} p{0}_{1} m{0}_{1}", "12", False),
    "repeated": ("ground_force_v{1} ground_force_p{1} ground_torque_{1}", "12", False),
}


def mot_text(naming):
    patterns, feet, _ = NAMINGS[naming]
    names = [p.format(foot, axis) for foot in feet for p in patterns.split() for axis in "xyz"]
    rows = (
        f"{time}\t0\t700\t0\t1\t0\t2\t0\t5\t0\t" + "\t".join(["0"] * 3 + ["NaN"] * 6)
        for time in TIME
    )
    return "grf\nnRows=9999\nendheader\n" + "\n".join(["\t".join(["time", *names]), *rows])


@pytest.mark.parametrize("naming", NAMINGS)
def test_opensim_columns_by_any_name(tmp_path, naming):
    (tmp_path / "forces.sto").write_text(mot_text(naming))
    first, second = read_force_file(tmp_path / "forces.sto")
    assert first.values[:][0].tolist() == [0, 700, 0, -1400, 5, 700]
    assert (len(second.time), second.values[:].any()) == (6, False)
    assert (first.link, second.link) == (
        ("RightFoot", "LeftFoot") if NAMINGS[naming][2] else (None, None)
    )


def test_real_c3d_plates_have_their_peaks_and_centres(data, tmp_path):
    centres = []
    for plate in read_force_file(data / "c3d" / "walk_three_plates.c3d"):
        _, _, fz, mx, my, _ = plate.values[np.argmax(np.linalg.norm(plate.values[:, :3], axis=1))]
        assert fz == pytest.approx(695, abs=4)
        centres.append([-my / fz, mx / fz])
    np.testing.assert_allclose(
        centres, [[0.458, 0.539], [1.098, 0.726], [-0.136, 0.667]], atol=2e-3
    )
    loaded, _ = read_force_file(data / "c3d" / "type3_plates.c3d")
    assert loaded.values[:, 2].max() == pytest.approx(887, abs=1)
    (tmp_path / "cut.c3d").write_bytes(
        (data / "c3d" / "walk_three_plates.c3d").read_bytes()[:800_000]
    )
    with pytest.raises(InputError, match="cut short"):
        read_force_file(tmp_path / "cut.c3d")


def test_a_real_shoes_front_and_rear_add_up_to_its_total(data):
    front, rear, total = (
        read_force_file(data / "shoes" / f"left_{part}Force_data.log")[0]
        for part in ("front", "rear", "total")
    )
    summed = sum(np.interp(total.time, part.time, part.values[:][:, 2]) for part in (front, rear))
    assert np.median(total.values[:][:, 2]) > 300
    assert np.median(np.abs(summed - total.values[:][:, 2])) < 5


@QUICK
@given(
    st.sampled_from([0, 1, 2]), st.floats(0, 1), st.integers(0, 9), NUMBERS | st.text(max_size=4)
)
def test_any_damage_gives_sound_channels_or_an_input_error(tmp_path, kind, where, cut, patch):
    dump = "\n".join(f"{n} 150732225{n}.05 1 2 -300 4 5 6" for n in range(5))
    text = (shoe_text(), mot_text("gait"), dump)[kind]
    start, path = int(where * len(text)), tmp_path / "left_total.log"
    path.write_text(text[:start] + patch + text[start + cut :])
    with contextlib.suppress(InputError):
        for channel in read_force_file(path):
            assert np.isfinite(channel.values[:]).all()
            assert np.all(np.diff(channel.time) > 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_yaml_as_people_save_it(tmp_path, encoding):
    text = "# Müller\r\nFilter:\r\n\tCutoff: 7,5\r\n\tmax gap: 1e-1\r\n"
    (tmp_path / "config.yaml").write_bytes(text.encode(encoding))
    assert load_parameters(Config, tmp_path / "config.yaml").filter.cutoff == 7.5


@QUICK
@given(
    st.lists(
        st.sampled_from(
            [
                "filter",
                "cutoff",
                "dynamics",
                ": ",
                "\n",
                "  ",
                "- ",
                "[",
                "]",
                "{",
                "}",
                "1",
                ".nan",
                "&a ",
                "*a",
                "!!int ",
                "<<",
            ]
        ),
        max_size=12,
    )
)
def test_any_yaml_gives_parameters_or_an_input_error(tmp_path, words):
    (tmp_path / "config.yaml").write_text("".join(itertools.chain(words)))
    with contextlib.suppress(InputError):
        assert load_parameters(Config, tmp_path / "config.yaml").filter.cutoff >= 0.5
