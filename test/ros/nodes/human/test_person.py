"""The live model takes the chosen body."""

from hpf_model import Skeleton, human_model
from hpf_ros.graphs.human import LiveOptions, live_graph
from hpf_ros.nodes.human.person import Person

SKELETON = Skeleton.from_height(1.7)


def test_the_choice_reaches_the_kinematics_node():
    graph = live_graph(LiveOptions(sex="female", body="thesis"))
    (settings,) = (spec.settings for spec in graph if spec.full_name == "/human/kinematics")
    assert (settings.sex, settings.body) == ("female", "thesis")


def test_a_scaled_model_follows_the_sex():
    person = Person(None, 60, 66, "human", sex="female")
    person.skeleton = SKELETON
    assert person.model().urdf == human_model(SKELETON, 60, sex="female").urdf
    assert person.warning is None


def test_a_given_model_keeps_its_body_with_a_warning(tmp_path):
    given = human_model(SKELETON, 60, body="thesis")
    (tmp_path / "own.urdf").write_text(given.urdf)
    person = Person(str(tmp_path / "own.urdf"), None, 66, "human", sex="female")
    assert person.model().links["Pelvis"].mass == given.links["Pelvis"].mass
    assert "no effect" in person.warning
