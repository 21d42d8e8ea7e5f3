"""`hpf model --fit`, on a synthetic person whose body is known, and on a real one."""

import dataclasses
import re

import numpy as np
import pytest

import hpf
from hpf_core import rotations
from hpf_model import SEGMENTS, Skeleton, human_model, load_model
from hpf_model.bodies import body_masses
from hpf_model.human import model_with_masses
from hpf_wearables.synthetic import trial as synthetic

pytestmark = pytest.mark.slow

SKELETON = Skeleton.from_height(1.75)
ABOVE_L5S1 = SEGMENTS[1:15]


def stout_person(skeleton, mass):
    """With a heavy belly that sticks out, and light thighs."""
    masses = body_masses(skeleton)
    for name in ("L5", "L3"):
        part = masses[name]
        centre = part.centre + np.array([0.04, 0, 0])
        masses[name] = dataclasses.replace(part, share=part.share + 0.02, centre=centre)
    for name in ("LeftUpperLeg", "RightUpperLeg"):
        masses[name] = dataclasses.replace(masses[name], share=masses[name].share - 0.02)
    return model_with_masses(skeleton, mass, masses)


@pytest.fixture(scope="module")
def stout(tmp_path_factory):
    """A noisy trial that ends with an undeclared lift of 8 kg, and its folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(synthetic, "human_model", stout_person)
        trial = synthetic.synthetic_trial(load=8)
    motion, _ = trial.write(tmp_path_factory.mktemp("stout"))
    return trial, motion.parent


@pytest.fixture
def fit(run_hpf, tmp_path):
    def run(*arguments):
        out = tmp_path / "person.urdf"
        status, printed, errors = run_hpf("model", *arguments, "--out", out, "--force")
        assert out.exists() or status == 2
        return (load_model(out), printed + errors) if status == 0 else (None, errors)

    return run


def centres_along(trial, model):
    """The whole body's centre of mass in each of the trial's poses."""
    base = trial.motion.positions[:, 0], trial.motion.orientations[:, 0]
    poses = model.link_poses(*base, trial.joint_positions)
    moments = [
        link.mass * (poses[name][0] + rotations.rotate(poses[name][1], link.com))
        for name, link in model.links.items()
    ]
    return sum(moments) / model.mass


def errors_from_truth(trial, model):
    """Of the centre of mass in all poses, and of the mass above L5/S1."""
    apart = centres_along(trial, model) - centres_along(trial, trial.model)
    above = sum(model.links[name].mass - trial.model.links[name].mass for name in ABOVE_L5S1)
    return np.sqrt(np.mean(apart[:, :2] ** 2)), abs(above)


def test_an_altered_body_is_recovered_despite_a_lift(stout, fit):
    trial, folder = stout
    model, printed = fit("--fit", folder, "--mass", 70)
    assert model.mass == pytest.approx(70)
    centre, above = errors_from_truth(trial, model)
    table_centre, table_above = errors_from_truth(trial, human_model(SKELETON, 70))
    assert centre < 0.25 * table_centre
    assert above < 0.6 * table_above
    before, after, used, whole = map(float, re.findall(r"(\d+\.\d) (?:->|N m|of|s used)", printed))
    assert after < 0.7 * before  # the rest is the sensors' noise
    start, stop = trial.phases["grasp"]
    assert whole / 2 < used < whole - (stop - start)


def test_files_a_folder_and_a_manifest_give_the_same(stout, fit, tmp_path):
    _, folder = stout
    motion, shoes = folder / "motion.mvnx", folder / "shoes.csv"
    manifest = tmp_path / "trials.csv"
    manifest.write_text(f"motion,forces,mass,sex\n{motion},{shoes},70,male\n")
    person = "--mass", 70, "--sex", "male"
    ways = (folder, *person), ("--from", motion, "--forces", shoes, *person), (manifest,)
    assert len({fit("--fit", *way)[0].urdf for way in ways}) == 1


def test_a_fit_on_two_real_trials_cuts_the_residual_of_another(data, fit, tmp_path):
    squat, walk, other = (
        data / f"trials/{name}_opencap_s4" for name in ("squat", "walk", "squatasym")
    )
    fit("--fit", squat, "--fit", walk, "--mass", 60)

    def residual(**body):
        result = hpf.estimate(other / "motion.mvnx", other / "shoes.csv", mass=60.17, **body)
        return result.summary["residuals"]["moment_rms_nm"]

    assert residual(model=tmp_path / "person.urdf") < 0.7 * residual()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--fit --from walk/motion.mvnx --mass 72", "no measured forces"),
        ("--fit --height 1.7 --mass 72", "--fit needs trials"),
        ("--fit walk/ --forces walk/shoes.csv --mass 72", "do not pair up"),
        ("--fit walk/ walk/ --mass 72", "given twice"),
        ("--fit nowhere/ --mass 72", "no such file"),
        ("--fit walk/ trials/run2_hamner_s01 trials/cut_fox_a11 --mass 72", "not of one person"),
        ("--fit walk/ --mass 64", "in no frame"),
        ("--from walk/motion.mvnx --forces walk/shoes.csv --mass 72", "need --fit"),
        ("--fit walk/motion.mvnx --forces ../cases/insoles/fz_cop.csv --mass 72", "all six parts"),
        ("--height 1.7", "Give --mass"),
    ],
)
def test_what_cannot_be_fitted_is_refused(data, fit, arguments, message):
    model, errors = fit(*(data / word if "/" in word else word for word in arguments.split()))
    assert model is None
    assert message in errors


def test_a_shift_that_a_misplaced_sensor_would_give_is_a_warning(data, fit):
    _, printed = fit("--fit", data / "stand", "--tare", "standing")
    assert "moves the body's centre of mass" in printed
