"""A recording's blocks, its gaps, and the checks of its builder."""

import numpy as np
import pytest
from motions import SKELETON, poses_of, swaying

from hpf_core.errors import InputError
from hpf_model import SEGMENTS
from hpf_wearables import FilterParameters, recording
from hpf_wearables.samples import Motion
from hpf_wearables.signals.derivatives import zero_phase_derivatives


def test_blocks_give_what_the_whole_gives(monkeypatch):
    poses, builder = poses_of(swaying(60, 10)), recording.RecordingBuilder(SKELETON)
    noise = np.random.default_rng(0).normal(0, 1e-3, (len(poses), 1, 3))
    poses = Motion(poses.time, poses.positions + noise, poses.orientations)
    builder.append({"positions": poses.positions, "orientations": poses.orientations}, str)
    monkeypatch.setattr(recording, "BLOCK_FRAMES", 100)
    blocks = [
        sample.linear_accelerations for sample in builder.finish(poses.time, 60, []).samples()
    ]
    whole = zero_phase_derivatives(poses, 60, FilterParameters()).linear_accelerations
    np.testing.assert_allclose(blocks, whole, atol=1e-5)


def built(poses, kept=slice(None)):
    builder = recording.RecordingBuilder(SKELETON)
    arrays = {"positions": poses.positions[kept], "orientations": poses.orientations[kept]}
    builder.append(arrays, str)
    return builder.finish(poses.time[kept], 60, [])


def test_gaps_are_counted_as_bridged_or_long():
    poses = poses_of(swaying(60))
    assert built(poses).gap_warnings(FilterParameters()) == []
    gapped = built(poses, np.delete(np.arange(len(poses)), np.r_[7:9, 20, 60:90]))
    assert gapped.gap_warnings(FilterParameters()) == [
        "The motion lacks frames in 3 place(s), first after 0.100 s. 2 short gap(s) were bridged, "
        "and the estimate starts afresh after 1 long one(s)."
    ]


def test_a_segment_out_of_place_is_warned_of_and_then_refused():
    poses = poses_of(swaying(60))
    assert built(poses).warnings == ()
    poses.positions[:, SEGMENTS.index("Head"), 2] += 0.03
    (warning,) = built(poses).warnings
    assert "Head is 0.030 m from where the orientation of Neck puts it" in warning
    poses.positions[:, SEGMENTS.index("Head"), 2] += 0.03
    with pytest.raises(InputError, match=r"Head is 0\.060 m"):
        built(poses)


def test_a_leap_is_a_break():
    poses = poses_of(swaying(60))
    poses.positions[50:] += 1.0
    assert built(poses).runs(FilterParameters()) == [range(50), range(50, len(poses))]
