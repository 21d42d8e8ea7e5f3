"""Arrays and colours, as the page is given them."""

import base64

import numpy as np

from hpf.report.encoding import css_colour, pack


def test_a_coarse_array_keeps_gaps_and_clips_what_would_overflow():
    packed = pack([[1.5, np.nan], [1e9, -2.0]], coarse=True)
    values = np.frombuffer(base64.b64decode(packed["base64"]), f"<f{packed['bytes']}")
    np.testing.assert_array_equal(values, [1.5, np.nan, 65504, -2])


def test_a_colour_is_written_as_css():
    assert css_colour([1, 0.2, 0]) == "#ff3300"
