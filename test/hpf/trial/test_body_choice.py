"""--sex and --body reach the model, or else the user is told."""

import pytest

import hpf
from hpf_model import human_model
from hpf_wearables import read_motion


@pytest.fixture
def motion(data):
    return data / "walk" / "motion.mvnx"


@pytest.mark.parametrize("choice", [{}, {"sex": "female"}, {"body": "thesis"}])
def test_the_choice_makes_the_model(motion, estimated, choice):
    flags = [word for name, value in choice.items() for word in (f"--{name}", value)]
    out = estimated(motion, "--mass", 70, *flags)
    expected = human_model(read_motion(motion).skeleton, 70, **choice)
    assert (out / "model.urdf").read_text() == expected.urdf


def test_a_given_model_keeps_its_body_with_a_warning(motion, tmp_path):
    urdf = human_model(read_motion(motion).skeleton, 70, body="thesis").urdf
    (tmp_path / "own.urdf").write_text(urdf)
    result = hpf.estimate(motion, model=tmp_path / "own.urdf", sex="male", out=tmp_path / "out")
    assert (tmp_path / "out" / "model.urdf").read_text() in urdf  # without its XML declaration
    assert any("no effect" in warning for warning in result.summary["warnings"])


@pytest.mark.slow
def test_a_manifests_sex_comes_before_the_studys(motion, tmp_path):
    manifest = tmp_path / "trials.csv"
    manifest.write_text(f"name,motion,sex\nann,{motion},female\nbob,{motion},\nodd,{motion},x\n")
    study = hpf.batch(manifest, mass=70, sex="male", jobs=1, out=tmp_path / "out")
    assert list(study.summary["status"]) == ["done", "done", "failed"]
    for name, sex in (("ann", "female"), ("bob", "male")):
        expected = human_model(read_motion(motion).skeleton, 70, sex=sex)
        assert (tmp_path / "out" / name / "model.urdf").read_text() == expected.urdf
