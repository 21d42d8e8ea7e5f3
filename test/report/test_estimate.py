"""The report, as Chromium shows it."""

import dataclasses
import tracemalloc

import numpy as np
import pytest
from browser import browser, open_tab, visit  # noqa: F401

from hpf.report.estimate import EstimateReport
from hpf.report.page import Page
from hpf.report.playback import Figure, Playback
from hpf.report.plot import PALETTE, Line, Plot
from hpf.report.reduction import PLOT_POINTS, Envelopes, Snapshots
from hpf.trial.blocks import DynamicsBlock
from hpf_core import rotations
from hpf_kinematics.types import KinematicsBlock
from hpf_model import JOINTS, SEGMENTS, Skeleton, human_model, parse_model
from hpf_model.model import Shape

MODEL = human_model(Skeleton.from_height(1.75), 70.0)
KNEE = MODEL.dof_index("jRightKnee_roty")
RATE = 240.0
GAP = (4.0, 5.0)  # [s]
HOSTILE = (
    "</script><script>window.hacked=1</script><!--<img src=x onerror=window.hacked=1>"
    "<a href='#x'>link</a> &amp; %{y} $script"
)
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
COUNT_PIXELS = """() => {
  const canvas = document.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const counts = { green: 0, red: 0, yellow: 0, blue: 0, body: 0, scenery: 0 };
  for (let at = 0; at < data.length; at += 4) {
    const [r, g, b, alpha] = data.subarray(at, at + 4);
    if (alpha < 255) continue;
    counts.green += g > r + 50 && g > b + 100;
    counts.red += r > g + 120 && r > b + 120;
    counts.yellow += r > 220 && g > 170 && b < 30;
    counts.blue += b > r + 140;
    counts.body += b > r + 10 && b < r + 30 && r < 205;
    counts.scenery += r > g + 10 && g > b + 20 && b > 100;
  }
  return counts;
}"""


def blocks(start, stop):
    """Walking along x with a swinging knee. Efforts jump at 3 s, and forces have a GAP."""
    t = np.arange(start, stop) / RATE
    known = np.where((GAP[0] < t) & (t < GAP[1]), np.nan, 1.0)
    angles = np.zeros((len(t), 66))
    angles[:, KNEE] = 1 - np.cos(3 * t)
    kinematics = KinematicsBlock(
        time=t,
        base_position=np.column_stack([2 * t, 0 * t, 0 * t + 0.93]),
        base_orientation=np.tile(rotations.IDENTITY, (len(t), 1)),
        base_twist=np.zeros((len(t), 6)),
        joint_positions=angles,
        joint_velocities=0 * angles,
        orientation_errors=np.full((len(t), len(SEGMENTS)), 1e-3),
        position_errors=np.zeros((len(t), len(SEGMENTS))),
    )
    wrenches = np.zeros((4, 6))
    wrenches[:, 2] = 350.0, 350.0, 0.0, -5 * 9.81
    sensors = np.array([[1.0], [1.0], [np.nan], [np.nan]])
    return kinematics, DynamicsBlock(
        torques=20 * angles * known[:, None],
        torque_stds=np.outer(known, np.full(66, 1.5)),
        efforts=np.outer(known * 200 * (t > 3), np.ones(len(JOINTS))),
        wrenches=np.multiply.outer(known, wrenches),
        measured_wrenches=np.multiply.outer(known, wrenches * sensors),
        contacts=np.column_stack([np.sin(3 * t) > 0, np.sin(3 * t) < 0]) * known[:, None],
        predicted=np.outer(known, np.zeros(2)),
        residual_wrench=np.outer(known, np.ones(6)),
        base_acceleration_error=np.outer(known, np.zeros(3)),
    )


def summary(frames, **changes):
    row = {"link": "LeftFoot", "quantity": "force", "unit": "N", "x": 1.234, "y": 2.0, "z": 3.0}
    return {
        "frames": frames,
        "rate_hz": RATE,
        "duration_s": frames / RATE,
        "mass_kg": 70.0,
        "mass_source": "given",
        "forces": "measured",
        "dof": 66,
        "ik": "dynamical",
        "warnings": ["The left shoe drifts."],
        "inputs": [{"role": "motion", "file": "trial.mvnx", "sha256": "ab" * 32}],
        "parameters": {"kinematics": {"gain": 20.0}},
        "residuals": {
            "orientation_rms_deg": 0.1,
            "orientation_max_deg": 0.4,
            "force_rms_n": 12.0,
            "moment_rms_nm": 3.0,
            "rmse": [row],
        },
    } | changes


def seek(page, seconds):
    page.locator("#scrubber").fill(str(seconds))


def card(page, title):
    return page.locator(".plot", has=page.get_by_role("heading", name=title))


def traces(page, title):
    """The y values that plotly was given: bands first, then lines."""
    read = "chart => chart.data.map(trace => Array.from(trace.y, y => y ?? NaN))"
    return [np.array(values) for values in card(page, title).locator(".chart").evaluate(read)]


def picture(page):
    return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")


@pytest.fixture(scope="module")
def tab(browser, tmp_path_factory):  # noqa: F811
    """One report of 20 s for several tests, since plotly takes a while to load."""
    path = tmp_path_factory.mktemp("report") / "report.html"
    report = EstimateReport(MODEL, 4801)
    report.add(*blocks(0, 2000))
    kinematics, dynamics = blocks(2000, 4801)
    dynamics.residual_wrench[[1001, 1002], 0] = 987.0, -654.0
    report.add(kinematics, dynamics)
    report.write(path, summary(4801))
    return open_tab(browser, path)


@pytest.fixture
def page(tab):
    yield tab.page
    assert tab.errors == []
    assert tab.requests == []


def test_facts_warnings_and_tables_are_shown(page):
    text = page.inner_text("body")
    for expected in ("20.0 s", "70.0 kg", "12.0 N", "The left shoe drifts.", "1.23", "ab" * 32):
        assert expected in text
    page.get_by_text("Parameters").click()
    assert page.get_by_role("row", name="kinematics.gain 20.0").is_visible()
    policy = page.locator("meta[http-equiv=Content-Security-Policy]").get_attribute("content")
    assert policy.startswith("default-src 'none';")


def test_playing_moves_the_body_and_keeps_the_users_view(page):
    seek(page, 0)
    front = picture(page)
    page.locator("canvas").drag_to(page.locator("canvas"), target_position={"x": 120, "y": 200})
    turned = picture(page)
    assert turned != front
    page.get_by_role("button", name="Play").click()
    page.locator("#time", has_not_text="0.0").wait_for()
    page.get_by_role("button", name="Pause").click()
    assert float(page.input_value("#scrubber")) > 0
    assert picture(page) != turned
    seek(page, 0)
    assert picture(page) == turned
    page.locator("canvas").dblclick()
    assert picture(page) == front


def test_fast_playback_stops_at_the_end_with_the_body_in_view(page):
    seek(page, 0)
    at_start = page.evaluate(COUNT_PIXELS)["body"]
    page.select_option("#speed", "60")
    page.get_by_role("button", name="Play").click()
    page.get_by_text("20.00 s").wait_for(timeout=5000)
    page.select_option("#speed", "1")
    assert page.get_by_role("button", name="Play").is_visible()
    assert page.evaluate(COUNT_PIXELS)["body"] > 0.7 * at_start > 3000  # 40 m further on


def test_spheres_turn_red_and_vanish_with_the_arrows_in_a_gap(page):
    shown = []
    for seconds in (1, 3.5, 4.5):
        seek(page, seconds)
        shown.append({name for name, count in page.evaluate(COUNT_PIXELS).items() if count > 100})
    assert shown == [
        {"body", "green", "yellow", "blue"},
        {"body", "red", "yellow", "blue"},
        {"body"},
    ]


def test_torques_have_a_band_and_neither_bridges_a_gap(page):
    _, band, _, _, line, *_ = traces(page, "Joint torque")
    assert np.nanmax(line) == pytest.approx(40.0, abs=0.01)
    assert np.nanmax(band) == pytest.approx(43.0, abs=0.01)
    assert np.isnan(line).mean() == pytest.approx((GAP[1] - GAP[0]) / 20, rel=0.05)
    assert card(page, "Joint torque").locator(".js-fill").nth(1).get_attribute("d").count("M") == 2


def test_peaks_of_one_frame_survive_the_reduction(page):
    line = traces(page, "Residual force")[0]
    assert len(line) < 4801
    assert (np.nanmin(line), np.nanmax(line)) == (-654.0, 987.0)


def test_choosing_a_joint_changes_torques_and_angles_together(page):
    assert traces(page, "Joint angle")[1].max() == pytest.approx(np.degrees(2.0), abs=0.01)
    card(page, "Joint torque").get_by_label("Joint").select_option("jLeftElbow")
    assert card(page, "Joint angle").get_by_label("Joint").input_value() == "jLeftElbow"
    assert not traces(page, "Joint angle")[1].any()
    card(page, "Joint torque").get_by_label("Joint").select_option("jRightKnee")


def test_plots_share_the_cursor_and_the_zoom(page):
    area = card(page, "Joint torque").locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    middle, right, y = box["x"] + box["width"] / 2, box["x"] + box["width"] * 0.75, box["y"] + 30
    page.mouse.click(middle, y)
    assert float(page.input_value("#scrubber")) == pytest.approx(10.0, abs=0.06)
    loads = card(page, "Hand load")
    assert loads.locator(".cursor").bounding_box()["x"] == pytest.approx(middle, abs=2)
    assert loads.locator("output").all_inner_texts() == ["0.00", "5.00", "5.00"]
    page.wait_for_timeout(350)  # or the next press makes a double click
    page.mouse.down()
    page.mouse.move(right, y, steps=3)
    page.mouse.up()
    shown_range = "chart => chart.layout.xaxis.range"
    assert loads.locator(".chart").evaluate(shown_range) == pytest.approx([10, 15], abs=0.06)
    assert float(page.input_value("#scrubber")) == pytest.approx(10.0, abs=0.06)
    page.mouse.dblclick(middle, y)
    assert loads.locator(".chart").evaluate(shown_range) == [0, 20]


def test_without_forces_it_says_why_and_hostile_names_stay_text(visit, tmp_path):  # noqa: F811
    joints = [
        dataclasses.replace(joint, name=joint.name.replace("jRightKnee", HOSTILE))
        for joint in MODEL.joints
    ]
    report = EstimateReport(dataclasses.replace(MODEL, joints=tuple(joints)), 100)
    report.add(blocks(0, 100)[0], None)
    changes = {
        "forces": "none",
        "mass_kg": None,
        "mass_source": HOSTILE,
        "warnings": [HOSTILE, "undecodable \udcff name"],
        "inputs": [{"role": HOSTILE, "file": HOSTILE, "sha256": ""}],
        "parameters": {HOSTILE: {"name": HOSTILE}},
        "residuals": {"orientation_rms_deg": 0.1, "orientation_max_deg": 0.4},
    }
    report.write(tmp_path / "report.html", summary(100, **changes))
    page = visit(tmp_path / "report.html")
    titles = page.locator("#panels h2").all_inner_texts()
    assert titles == ["No joint torques", "Joint angle[°]", "Orientation error[°]"]
    assert "--forces" in page.inner_text(".notice")
    assert page.evaluate(COUNT_PIXELS)["body"] > 3000
    for place in ("#warnings", "#facts", "#tables", "option:checked >> nth=1"):
        assert HOSTILE in page.text_content(place)
    assert page.evaluate("window.hacked") is None
    assert page.locator("img, a").count() == 0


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
    counts = page.evaluate(COUNT_PIXELS)
    assert min(counts["body"], counts["blue"], counts["scenery"]) > 500
    for index, figure in enumerate(figures):
        drawn = page.evaluate(f"playback.figures[{index}].linkPoses(1).map(one => one.position)")
        poses = figure.model.link_poses(
            figure.base_position[1], figure.base_orientation[1], figure.joint_positions[1]
        )
        np.testing.assert_allclose(drawn, [position for position, _ in poses.values()], atol=1e-3)
    assert page.title() == page.text_content(".lanes .ytick") == HOSTILE
    assert page.locator("img, a").count() == 0


def test_a_hundred_minutes_take_little_memory_and_make_a_small_page(tmp_path):
    frames, size = 100 * 60 * 240, 4000
    kinematics, dynamics = blocks(0, size)
    report = EstimateReport(MODEL, frames)
    tracemalloc.start()
    for start in range(0, frames, size):
        later = dataclasses.replace(kinematics, time=kinematics.time + start / RATE)
        report.add(later, dynamics)
    _, peak_memory = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    report.write(tmp_path / "report.html", summary(frames))
    assert peak_memory < 40e6
    assert (tmp_path / "report.html").stat().st_size < 15e6


@pytest.mark.parametrize("frames", [1, PLOT_POINTS, PLOT_POINTS + 1, 50_001])
def test_reduction_keeps_extremes_however_the_frames_are_split(frames):
    random = np.random.default_rng(frames)
    values = random.normal(size=(frames, 2))
    values[frames // 3 : frames // 2, 0] = np.nan
    envelopes, snapshots = Envelopes(frames), Snapshots(frames)
    for block in np.split(values, np.sort(random.integers(0, frames + 1, 300))):
        envelopes.add({"x": block})
        snapshots.add({"x": block})
    np.testing.assert_array_equal(snapshots["x"], values[:: snapshots.stride])
    buckets = np.split(values, range(envelopes.stride, frames, envelopes.stride))
    curve = envelopes.curve("x")
    assert len(curve) <= PLOT_POINTS
    for extreme in (np.fmin, np.fmax):
        kept = extreme.reduce(curve.reshape(len(buckets), -1, 2), axis=1)
        np.testing.assert_array_equal(kept, [extreme.reduce(bucket) for bucket in buckets])


def test_reduction_keeps_a_smooth_signal_smooth():
    t = np.linspace(0, 1, 30_000)
    envelopes = Envelopes(len(t))
    envelopes.add({"time": t, "falling": -t})
    np.testing.assert_array_equal(envelopes.curve("falling"), -envelopes.curve("time"))


def test_more_frames_than_announced_are_refused():
    with pytest.raises(ValueError, match="got 11 frames, but 10 were announced"):
        EstimateReport(MODEL, 10).add(*blocks(0, 11))
