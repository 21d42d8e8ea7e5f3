"""A result in a notebook: its tables, its files and its report."""

import gc
import json
import pickle
import tempfile
import tracemalloc

import numpy as np
import pandas
import pytest
from browser import browser, visit  # noqa: F401

import hpf
from hpf.results.table_reader import read_table
from hpf.results.table_writer import CsvWriter


@pytest.fixture
def saved(standing, tmp_path):
    hpf.estimate(*standing, out=tmp_path / "out")
    return tmp_path / "out"


def test_a_table_is_what_pandas_reads_from_its_file(saved):
    result = hpf.load(saved)
    expected = pandas.read_csv(saved / "wrenches.csv")
    pandas.testing.assert_frame_equal(result.wrenches.to_pandas(), expected)
    assert result.wrenches["LeftFoot_fz"] == pytest.approx(35 * 9.81, abs=0.5)
    assert list(dict(result.wrenches)) == list(expected.columns)


def test_an_unknown_column_suggests_the_nearest(saved):
    with pytest.raises(KeyError, match="Did you mean 'jRightKnee_roty'"):
        hpf.load(saved).torques["RightKnee_roty"]


def test_saving_replaces_a_result_only_when_forced(standing, saved):
    heavier = hpf.estimate(*standing, mass=70.5)
    with pytest.raises(hpf.InputError, match="force=True"):
        heavier.save(saved)
    heavier.save(saved, force=True)
    hpf.load(saved).save(saved, force=True)
    assert hpf.load(saved).summary["mass_kg"] == 70.5


def test_tables_never_come_from_a_result_that_has_replaced_ours(standing, saved):
    first = hpf.load(saved)
    hpf.estimate(*standing, mass=70.5, out=saved, force=True)
    with pytest.raises(hpf.InputError, match="replaced or removed"):
        _ = first.torques


def test_a_temporary_result_can_be_pickled_and_leaves_nothing(standing, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    result = hpf.estimate(*standing)
    torques, pickled = result.torques, pickle.dumps(result)
    assert any(tmp_path.iterdir())
    del result
    gc.collect()
    assert not any(tmp_path.iterdir())
    knee = pickle.loads(pickled).torques["jLeftKnee_roty"]
    np.testing.assert_array_equal(knee, torques["jLeftKnee_roty"])


def test_a_table_that_a_spreadsheet_saved_again_reads_alike(saved):
    before = hpf.load(saved).torques.to_pandas()
    before.to_csv(saved / "joint_torques.csv", sep=";", decimal=",", index=False, encoding="utf-16")
    pandas.testing.assert_frame_equal(hpf.load(saved).torques.to_pandas(), before)


def test_what_is_no_whole_result_is_refused(saved, tmp_path):
    with pytest.raises(hpf.InputError, match="no result here"):
        hpf.load(tmp_path)
    torques = saved / "joint_torques.csv"
    torques.write_text("".join(torques.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(hpf.InputError, match="40 rows, but the summary says 41"):
        _ = hpf.load(saved).torques
    (saved / "summary.json").write_text(json.dumps(hpf.load(saved).summary | {"format_version": 9}))
    with pytest.raises(hpf.InputError, match="Upgrade hpf"):
        hpf.load(saved)


def test_empty_cells_and_names_like_formulas_read_back(tmp_path):
    values = np.array([[np.nan, np.nan, np.nan], [1.5, np.nan, -2.0]])
    CsvWriter(tmp_path / "t.csv", ["=A1", "a, b", "C"]).append(np.arange(2.0), values)
    table = read_table(tmp_path / "t.csv", 2)
    assert table.columns == ("time", "=A1", "a, b", "C")
    np.testing.assert_array_equal(table.to_pandas().to_numpy()[:, 1:], values)


@pytest.mark.slow
def test_a_column_of_a_long_table_takes_less_memory_than_the_table(tmp_path):
    values = np.ones((100_000, 66))
    names = [f"c{number}" for number in range(66)]
    CsvWriter(tmp_path / "t.csv", names).append(np.arange(len(values), dtype=float), values)
    tracemalloc.start()
    column = read_table(tmp_path / "t.csv", len(values))["c7"]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert column.sum() == len(values)
    assert peak < values.nbytes / 2


def test_a_notebook_shows_the_report_and_a_files_name_stays_text(standing, visit, tmp_path):  # noqa: F811
    motion = tmp_path / '"><b id=intruder>.mvnx'
    motion.write_bytes(standing[0].read_bytes())
    notebook = tmp_path / "notebook.html"
    cell = hpf.estimate(motion, standing[1])._repr_html_()
    notebook.write_text(f'<!doctype html><meta charset="utf-8"><p>Out[1]:</p>{cell}', "utf-8")
    page = visit(notebook)
    report = page.frame_locator("iframe")
    report.locator(".js-plotly-plot").first.wait_for()
    page.screenshot(path=tmp_path / "notebook.png")
    assert motion.name in report.locator("body").text_content()
    assert page.locator("#intruder").count() == report.locator("#intruder").count() == 0
