"""A bag's raw force sensors: added up where their places are known, and otherwise named."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from hpf_dynamics.checks.finding import Finding
from hpf_model.anatomy import FEET, SEGMENTS
from hpf_ros.bags.reader import Bag
from hpf_ros.bags.writer import STORAGE_FILE
from hpf_ros.messages import cdr, payloads, topics
from hpf_wearables import WrenchSeries
from hpf_wearables.files.spool import Spool
from hpf_wearables.wrench_sources import FT_SHOES, LinkSensors, WrenchSource


def with_raw_shoes(
    bag: Bag, start: int, measured: Sequence[WrenchSeries]
) -> tuple[list[WrenchSeries], list[Finding]]:
    """`measured`, and the ftShoes of each foot that is not. `start` [ns] is the motion's."""
    series = {one.link: one for one in measured}
    findings = []
    for foot in FEET:
        sources = [source for source in FT_SHOES if source.link == foot]
        if foot in series or not all(source.topic in bag.topics for source in sources):
            continue
        shoe, is_reversed = _summed(bag, start, sources)
        if is_reversed:
            shoe, _ = _summed(bag, start, [dataclasses.replace(s, negate=False) for s in sources])
            message = f"The ground seemed to pull {foot}, so the sign of its shoe was changed."
            findings.append(Finding("force_frame", message))
        if len(shoe.time):
            series[foot] = shoe
    if not series.keys() >= set(FEET):  # one shoe alone is of no use
        return list(measured), _ignored(bag, [one.link for one in measured])
    return list(series.values()), findings + _ignored(bag, list(series))


def _summed(bag: Bag, start: int, sources: list[WrenchSource]) -> tuple[WrenchSeries, bool]:
    """As the wrenches node does it. And whether that found the sign reversed."""
    sensors = LinkSensors(sources)
    times: list[float] = []
    values = Spool((6,))
    for recorded, topic, data in bag.messages([source.topic for source in sources]):
        stamp, reading = payloads.decode_wrench(data)
        time = ((stamp or recorded) - start) / cdr.NANOSECONDS
        for due, wrench in sensors.step(topic, time, reading):
            if not times or due > times[-1]:
                times.append(due)
                values.append(wrench[None])
    return WrenchSeries(sensors.name, np.array(times), values), sensors.reversed


def _ignored(bag: Bag, links: list[str]) -> list[Finding]:
    if links and _is_from_the_recorder(bag):  # which takes only the sensors that were added up
        return []
    used = {source.topic for source in FT_SHOES if source.link in links}
    used |= {topics.measured_wrench(link).name for link in SEGMENTS}
    ignored = sorted(name for name in bag.wrench_topics - used if not _is_no_sensor(name))
    if not ignored:
        return []
    message = (
        f"The bag's forces on {', '.join(ignored)} were ignored: it takes each sensor's place on "
        "the body, and both feet. List them under wrenches.sources in a file, run "
        "`hpf replay BAG --config FILE --record NEW`, and estimate the new bag."
    )
    return [Finding("force_ignored", message)]


def _is_from_the_recorder(bag: Bag) -> bool:
    has_our_file = bag.path.name == STORAGE_FILE or (bag.path / STORAGE_FILE).exists()
    return has_our_file and topics.DIAGNOSTICS.name in bag.topics


def _is_no_sensor(name: str) -> bool:
    """An estimate, or a robot's own."""
    return "wrenches/estimated/" in name or "/wrenches/measured/" in name
