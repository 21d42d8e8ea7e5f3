"""A model of another person's lengths."""

import dataclasses

import pytest
from results import summary

from hpf_dynamics.checks import other_model
from hpf_model import SEGMENTS, Skeleton, human_model
from hpf_model.body_parts import LEGS

PERSON = Skeleton.from_height(1.75)


def messages(skeleton, untracked=frozenset(), dof=66):
    model = human_model(skeleton, 70, dof=dof)
    return [one.message for one in other_model.check(model, PERSON, untracked, whose="it")]


@pytest.mark.parametrize("dof", [48, 66])
@pytest.mark.parametrize(
    ("height", "differs"), [(1.55, True), (1.71, False), (1.75, False), (1.79, False), (1.85, True)]
)
def test_only_a_height_that_matters_is_named(height, differs, dof):
    assert bool(messages(Skeleton.from_height(height), dof=dof)) == differs


def test_one_bone_is_named_unless_it_is_untracked():
    offsets = PERSON.offsets.copy()
    offsets[SEGMENTS.index("RightLowerLeg"), 2] -= 0.05
    longer = dataclasses.replace(PERSON, offsets=offsets)
    assert "its thigh is 48 cm for 43" in messages(longer)[0]
    assert messages(longer, LEGS) == []


def test_an_estimate_doubts_another_persons_model_alone(run_hpf, estimated, data, tmp_path):
    motion = data / "walk" / "motion.mvnx"

    def findings(name, *how):
        run_hpf("model", *how, "--mass", 70, "--out", tmp_path / name)
        return summary(estimated(motion, "--model", tmp_path / name))["findings"]

    assert findings("own.urdf", "--from", motion) == []
    (finding,) = findings("short.urdf", "--height", 1.55)
    assert finding["code"] == "model"
    assert "1.79 m tall" in finding["message"]
