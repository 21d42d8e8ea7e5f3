"""Real people's masses stand, however they move, and wrong ones do not."""

import json

import pytest

from hpf.trial.checking import check_trial
from hpf.trial.measured_forces import align_forces
from hpf.trial.request import TrialRequest
from hpf.trial.sources import open_source
from hpf.trial.trial_setup import read_setup
from hpf_core.errors import InputError

POUNDS_A_KILOGRAM = 2.2046
TRIALS = ["dropjump_opencap_s4", "cut_fox_a11", "sitstand_opencap_s4", "run_bmclab_s1"]


def mass_findings(folder, factor):
    mass = factor * json.loads((folder / "trial.json").read_text())["mass_kg"]
    request = TrialRequest(motion=folder / "motion.mvnx", forces=(folder / "shoes.csv",), mass=mass)
    setup = read_setup(request)
    source = open_source(request.motion, request.namespace)
    trial = check_trial(source, align_forces(source, setup), setup)
    return [finding for finding in trial.findings if "Check the mass" in finding.message]


@pytest.mark.parametrize("name", TRIALS)
@pytest.mark.slow
def test_the_right_mass_stands_and_pounds_are_refused(data, name):
    assert not mass_findings(data / "trials" / name, 1)
    with pytest.raises(InputError, match="contradicts a mass"):
        mass_findings(data / "trials" / name, POUNDS_A_KILOGRAM)


def test_a_mass_a_fifth_off_is_named_in_a_stride(data):
    assert mass_findings(data / "trials/walk_opencap_s4", 1.2)


def test_leaning_on_the_hands_for_a_while_contradicts_no_mass(data):
    assert not mass_findings(data / "lean", 1)
