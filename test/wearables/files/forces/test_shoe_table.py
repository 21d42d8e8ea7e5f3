"""The shoe table in the forms that people save."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wearables.force_files import QUICK, TIME, VALUES, shoe_text

from hpf_model import InputError
from hpf_wearables.files.forces import read_force_file
from hpf_wearables.files.forces.shoe_table import COLUMNS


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
    rows = [header]
    if unit == "row":
        rows.append(list(map(units, COLUMNS)))
    rows += [list(map(number, row)) for row in np.column_stack([TIME, VALUES])]
    lines = (delimiter.join(f'"{row[n]}"' if quoted else row[n] for n in order) for row in rows)
    (tmp_path / "shoes.csv").write_bytes((title + spacer.join(lines)).encode(encoding))
    left, right = read_force_file(tmp_path / "shoes.csv")
    np.testing.assert_array_equal(left.time, TIME)
    np.testing.assert_array_equal(np.hstack([left.values[:], right.values[:]]), VALUES)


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


@pytest.mark.parametrize(
    ("header", "row", "measures", "wrench"),
    [
        ("left_fz", "500", "fz", [0, 0, 500, 0, 0, 0]),
        ("left_fz,left_fy,left_fx", "500,2,1", "fx fy fz", [1, 2, 500, 0, 0, 0]),
        ("left_fz,left_mx,left_my", "500,5,-50", "fz mx my", [0, 0, 500, 5, -50, 0]),
        ("left_fz,left_cop_x [mm],left_cop_y_cm", "500,100,1", "fz mx my", [0, 0, 500, 5, -50, 0]),
        ("left_fz,left_cop_x,left_cop_y", "2,,", "fz mx my", [0, 0, 2, 0, 0, 0]),
    ],
)
def test_an_insole_has_only_some_columns(tmp_path, header, row, measures, wrench):
    (tmp_path / "a.csv").write_text(f"time,{header}\n0,{row}\n0.01,{row}\n")
    (channel,) = read_force_file(tmp_path / "a.csv")
    assert channel.measures == tuple(measures.split())
    np.testing.assert_allclose(channel.values[:], [wrench] * 2)


@pytest.mark.parametrize(
    ("header", "missing"),
    [("left_fz,left_cop_x", "left_cop_y"), ("left_fz,left_fx,left_fy,right_fz", "right_fx")],
)
def test_half_of_a_layout_is_refused(tmp_path, header, missing):
    (tmp_path / "a.csv").write_text(f"time,{header}\n")
    with pytest.raises(InputError, match=f"missing column {missing}"):
        read_force_file(tmp_path / "a.csv")
