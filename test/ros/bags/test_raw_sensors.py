"""Bags with raw force sensors, and without their metadata, as `ros2 bag record` leaves them."""

import numpy as np
import pytest
from motions import poses_of, swaying
from results import columns, summary
from rosbags.rosbag2 import Writer

from hpf_ros.bags.reader import Bag
from hpf_ros.graphs.human import ReplayOptions, replay_graph
from hpf_ros.messages import cdr, payloads, topics
from hpf_wearables.wrench_sources import FT_SHOES

QUARTER = 80 * 9.81 / 4
SHOES = {source.topic: QUARTER for source in FT_SHOES}
FEET = {f"wrenches/measured/{side}Foot": 2 * QUARTER for side in ("Left", "Right")}


def record(folder, sensors, frames=slice(None)):
    """Someone who stands, and each sensor's fz, in a sqlite bag."""
    with Writer(folder, version=8) as writer:

        def connect(name, kind):
            full = name if name.startswith("/") else f"/human/{name}"
            return writer.add_connection(full, kind, typestore=cdr.typestore())

        suit = connect(topics.SUIT_SEGMENTS.name, topics.MULTI_DOF)
        forces = [(connect(name, topics.WRENCH), fz) for name, fz in sensors.items()]
        for sample in list(poses_of(swaying(30, size=0)))[frames]:
            stamp = 10**18 + round(sample.time * 1e9)
            writer.write(suit, stamp, payloads.encode_segments(stamp, sample))
            for link, fz in forces:
                writer.write(link, stamp, payloads.encode_wrench(stamp, "", fz * np.eye(6)[2]))
    return folder


@pytest.mark.parametrize("sign", [1, -1])
def test_raw_shoes_are_added_up(estimated, tmp_path, sign):
    out = estimated(record(tmp_path / "bag", {name: sign * fz for name, fz in SHOES.items()}))
    result = summary(out)
    assert result["mass_kg"] == pytest.approx(80, abs=0.01)
    assert sum("sign of its shoe" in text for text in result["warnings"]) == (2 if sign < 0 else 0)
    assert not any("ignored" in text for text in result["warnings"])
    np.testing.assert_allclose(columns(out / "wrenches.csv", ["LeftFoot_fz"]), 2 * QUARTER, atol=2)


@pytest.mark.parametrize(
    ("sensors", "ignored"),
    [
        ({"insoles/left": 390, "insoles/right": 390}, "insoles/left, insoles/right"),
        (dict(list(SHOES.items())[:2]), "shoes/left/front, shoes/left/rear"),
        (FEET | SHOES | {"/tool": 5, "/robot/wrenches/measured/l_foot": 5}, "/tool"),
    ],
)
def test_other_sensors_are_named(estimated, tmp_path, sensors, ignored):
    findings = summary(estimated(record(tmp_path / "bag", sensors), "--mass", 80))["findings"]
    (message,) = (one["message"] for one in findings if one["code"] == "force_ignored")
    assert f"on {ignored} were ignored" in message and "wrenches.sources" in message


def test_a_replay_places_a_raw_sensor_beside_measured_feet(tmp_path):
    bag = record(tmp_path / "bag", FEET | {"/tool": 5})
    (config := tmp_path / "c.yaml").write_text(
        "wrenches: {sources: [{topic: /tool, link: LeftHand}]}"
    )
    graph = {
        s.name: s.settings for s in replay_graph(ReplayOptions(bag=str(bag), config=str(config)))
    }
    assert set(graph["dynamics"].links) == {"LeftFoot", "RightFoot", "LeftHand"}
    assert graph["player"].sensors == ("/tool",)


def test_a_split_sqlite_bag_is_read_without_its_metadata(estimated, tmp_path):
    (bag := tmp_path / "bag").mkdir()
    for part, frames in ((9, slice(30)), (10, slice(30, None))):
        (database,) = record(tmp_path / f"part{part}", FEET, frames).glob("*.db3")
        database.rename(bag / f"bag_{part}.db3")
    assert Bag(bag).warnings
    result = summary(estimated(bag))
    assert (result["frames"], round(result["mass_kg"])) == (61, 80)


def test_an_unreadable_bag_has_a_remedy(refused, tmp_path):
    (bag := tmp_path / "bag").mkdir()
    (bag / "bag_0.db3").write_bytes(b"no database")
    assert "ros2 bag reindex" in " ".join(refused(bag).split())
