"""A user's mistake ends in status 2, one message that says where and why, and no result."""

import re

import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import summary

from hpf_model import human_model
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

MOTION, SHOES, URDF, YAML = "motion.mvnx", "shoes.csv", "person.urdf", "config.yaml"
URDF_TEXT = human_model(SKELETON, 70).urdf


@pytest.fixture
def estimate(run_hpf, tmp_path):
    """Runs on a person who stands still, after `edit` has changed the text of `file`."""
    write_mvnx(tmp_path / MOTION, SKELETON, poses_of(swaying(20, size=0)), 20)
    for name, text in ((SHOES, standing_shoes()), (URDF, URDF_TEXT), (YAML, "")):
        (tmp_path / name).write_text(text)

    def run(*options, file=MOTION, edit=str):
        (tmp_path / file).write_text(edit((tmp_path / file).read_text()))
        given = {URDF: ("--model", tmp_path / URDF), YAML: ("--config", tmp_path / YAML)}
        status, _, errors = run_hpf(
            "estimate", tmp_path / MOTION, "--forces", tmp_path / SHOES,
            "--out", tmp_path / "new" / "out", *given.get(file, ()), *options,
        )  # fmt: skip
        return status, errors

    return run


def replacing(pattern, new, count=1):
    return lambda text: re.sub(pattern, new, text, count=count, flags=re.S)


def in_frame_5(element, new):
    return replacing(rf'(index="5".*?<{element}>)\S+ \S+ \S+ \S+', rf"\g<1>{new}")


MISTAKES = {
    "truncated": (MOTION, lambda text: text[: len(text) // 2], r"line \d+: not complete"),
    "empty": (MOTION, lambda _: "", "empty.*MVNX, BVH"),
    "other XML": (MOTION, lambda _: URDF_TEXT, "no known format.*MVNX, BVH"),
    "not XML": (MOTION, lambda _: standing_shoes(), "no known format.*MVNX, BVH"),
    "no segment": (MOTION, replacing('label="Head"', 'label="Kopf"'), r"line \d+: missing.*Head"),
    "NaN": (MOTION, in_frame_5("position", "0 nan 1 0"), "frame 5 .*Pelvis's position is NaN"),
    "zero": (MOTION, in_frame_5("orientation", "0 0 0 0"), "frame 5 .*zero quaternion"),
    "short": (MOTION, in_frame_5("orientation", "1"), "frame 5 .*89 numbers instead of 92"),
    "backwards": (MOTION, replacing('time="250"', 'time="50"'), "frame 5 .*runs backwards"),
    "turned": (MOTION, replacing(r"(<orientation>)\S+ \S+", r"\g<1>0 1", 0), "skeleton disagree"),
    "no column": (SHOES, replacing("left_mx", "other"), "line 1: missing column left_mx"),
    "NaN force": (SHOES, replacing("0.050,0,", "0.050,nan,"), "line 7, column left_fx"),
    "shoes backwards": (SHOES, replacing("0.050,", "0.010,"), "line 7: time runs backwards"),
    "no overlap": (SHOES, replacing(r"\n(\d)", r"\n10\1", 0), "do not overlap the motion"),
    "sign": (SHOES, replacing("343", "-343", 0), "wrong sign"),
    "kilonewtons": (SHOES, replacing("343.350", "0.343", 0), "wrong unit"),
    "N mm": (SHOES, replacing("-5.5", "-5500", 0), "moments have the wrong unit"),
    "cut URDF": (URDF, lambda text: text[:2000], r"line \d+: not complete"),
    "loose link": (URDF, replacing('parent link="L5"', 'parent link="L6"'), "no link 'L6'"),
    "no human": (URDF, replacing('"Head"', '"Kopf"', 0), "no link 'Head'"),
    "key": (YAML, lambda _: "filter: {cutof: 5}", "unknown key 'cutof'. Did you mean 'cutoff'"),
    "value": (YAML, lambda _: "filter: {cutoff: -5}", "filter.cutoff: -5 must be at least"),
}


@pytest.mark.parametrize(("file", "edit", "message"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_named_and_leaves_nothing(estimate, tmp_path, file, edit, message):
    status, errors = estimate("--mass", 70, file=file, edit=edit)
    assert status == 2
    assert re.search(f"^error: .*{file}.*{message}", errors, re.M), errors
    assert {path.name for path in tmp_path.iterdir()} == {MOTION, SHOES, URDF, YAML}


def test_a_mass_that_the_shoes_contradict_is_named(estimate):
    status, errors = estimate("--mass", 154)
    assert (status, "carry 70.0 kg" in errors) == (2, True)
    status, errors = estimate("--mass", 75)
    assert (status, "warning: Check the mass" in errors) == (0, True)


def test_without_quiet_standing_the_mass_is_asked_for(estimate, tmp_path):
    write_mvnx(tmp_path / MOTION, SKELETON, poses_of(swaying(20, frequency=0.6)), 20)
    status, errors = estimate()
    assert (status, "Give --mass" in errors) == (2, True)


@pytest.mark.parametrize(("file", "root"), [(MOTION, "mvnx"), (URDF, "robot")])
@pytest.mark.parametrize("entity", ['"secret"', 'SYSTEM "{}"'])
def test_entities_are_never_expanded(estimate, tmp_path, file, root, entity):
    (tmp_path / "private.txt").write_text("secret")
    value = entity.format((tmp_path / "private.txt").as_uri())
    edit = replacing(f"(<{root}[^>]*>)", rf"<!DOCTYPE {root} [<!ENTITY e {value}>]>\1<a>&e;</a>")
    status, errors = estimate(file=file, edit=edit)
    assert (status, "declares XML entities" in errors, "secret" in errors) == (2, True, False)


def test_a_result_is_replaced_only_when_asked_and_only_by_a_whole_one(estimate, tmp_path):
    out = tmp_path / "new" / "out"
    assert estimate()[0] == 0
    (out / "notes.txt").write_text("mine")
    status, errors = estimate("--mass", 70.5)
    assert (status, "--force" in errors) == (2, True)
    assert estimate("--mass", 200, "--force")[0] == 2
    assert summary(out)["mass_kg"] == pytest.approx(70, abs=0.01)
    assert estimate("--mass", 70.5, "--force")[0] == 0
    assert (summary(out)["mass_kg"], (out / "notes.txt").read_text()) == (70.5, "mine")


@pytest.mark.slow
def test_force_clears_another_commands_result_but_not_a_file_that_shares_a_name(
    estimate, run_hpf, tmp_path
):
    out = tmp_path / "new" / "out"
    out.mkdir(parents=True)
    (out / "log.csv").write_text("mine")
    assert estimate()[0] == 0
    assert (
        run_hpf("retarget", tmp_path / MOTION, "--robot", "human", "--out", out, "--force")[0] == 0
    )
    assert (out / "log.csv").read_text() == "mine"
    assert not (out / "joint_torques.csv").exists()


def test_a_missing_file_is_named(run_hpf, tmp_path):
    status, _, errors = run_hpf("estimate", tmp_path / "absent.mvnx", "--out", tmp_path / "out")
    assert (status, "absent.mvnx: cannot be read" in errors) == (2, True)
