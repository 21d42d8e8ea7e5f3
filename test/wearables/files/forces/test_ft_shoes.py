"""Real ftShoe dumps."""

import numpy as np

from hpf_wearables.files.forces import read_force_file


def test_a_real_shoes_front_and_rear_add_up_to_its_total(data):
    front, rear, total = (
        read_force_file(data / "shoes" / f"left_{part}Force_data.log")[0]
        for part in ("front", "rear", "total")
    )
    summed = sum(np.interp(total.time, part.time, part.values[:][:, 2]) for part in (front, rear))
    assert np.median(total.values[:][:, 2]) > 300
    assert np.median(np.abs(summed - total.values[:][:, 2])) < 5
