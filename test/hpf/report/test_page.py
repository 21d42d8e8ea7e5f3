"""A page made of any parts, as Chromium shows it."""

import numpy as np
from browser import HOSTILE, browser, count_pixels, visit  # noqa: F401

from hpf.report.page import Page
from hpf.report.playback import Figure, Playback
from hpf.report.plot import PALETTE, Line, Plot
from hpf_core import rotations
from hpf_model import Skeleton, human_model, parse_model
from hpf_model.model import Shape

MODEL = human_model(Skeleton.from_height(1.75), 70.0)
ROBOT = """<robot name="arm">
  <link name="base"><visual><geometry><mesh filename="absent.stl"/></geometry></visual></link>
  <link name="upper"/><link name="slide"/><link name="tip"/>
  <joint name="turn" type="continuous"><parent link="base"/><child link="upper"/>
    <origin xyz="0 0 0.6" rpy="0.3 0.2 0.1"/><axis xyz="0 1 0"/></joint>
  <joint name="push" type="prismatic"><parent link="upper"/><child link="slide"/>
    <origin xyz="0.4 0 0"/><limit lower="0" upper="1" effort="1" velocity="1"/></joint>
  <joint name="end" type="fixed"><parent link="slide"/><child link="tip"/>
    <origin xyz="0 0.2 0.1"/></joint>
</robot>"""


def test_a_page_of_parts_draws_a_bare_robot_beside_a_person(visit, tmp_path):  # noqa: F811
    random = np.random.default_rng(0)
    t = np.array([0.0, 1.0])
    figures = [
        Figure(
            model,
            np.tile([0.0, y, z], (2, 1)),
            rotations.exp(random.normal(0, 0.2, (2, 3))),
            random.uniform(-0.6, 0.6, (2, len(model.dofs))),
            colour=colour,
        )
        for model, y, z, colour in (
            (MODEL, 0.5, 0.93, "#c3cbd8"),
            (parse_model(ROBOT), -0.5, 0.0, "#2050f0"),
        )
    ]
    chair = Shape("box", (0.4, 0.4, 0.4), np.array([-0.7, 0.0, 0.2]), rotations.IDENTITY)
    lines = [Line(HOSTILE, np.ones(2), PALETTE[0])]
    plots = [Plot(HOSTILE, HOSTILE, t, lines, lanes=lanes) for lanes in (False, True)]
    Page(HOSTILE, "", [], [], Playback(t, figures, [chair]), plots, []).write(tmp_path / "a.html")
    page = visit(tmp_path / "a.html")
    counts = count_pixels(page)
    assert min(counts["body"], counts["blue"], counts["scenery"]) > 500
    for index, figure in enumerate(figures):
        drawn = page.evaluate(f"playback.figures[{index}].linkPoses(1).map(one => one.position)")
        poses = figure.model.link_poses(
            figure.base_position[1], figure.base_orientation[1], figure.joint_positions[1]
        )
        np.testing.assert_allclose(drawn, [position for position, _ in poses.values()], atol=1e-3)
    assert page.title() == page.text_content(".lanes .ytick") == HOSTILE
    assert page.locator("img, a").count() == 0
