"""Real force plates in C3D files."""

import numpy as np
import pytest

from hpf_model import InputError
from hpf_wearables.files.forces import read_force_file


def test_real_c3d_plates_have_their_peaks_and_centres(data, tmp_path):
    centres = []
    for plate in read_force_file(data / "c3d" / "walk_three_plates.c3d"):
        _, _, fz, mx, my, _ = plate.values[np.argmax(np.linalg.norm(plate.values[:, :3], axis=1))]
        assert fz == pytest.approx(695, abs=4)
        centres.append([-my / fz, mx / fz])
    np.testing.assert_allclose(
        centres, [[0.458, 0.539], [1.098, 0.726], [-0.136, 0.667]], atol=2e-3
    )
    loaded, _ = read_force_file(data / "c3d" / "type3_plates.c3d")
    assert loaded.values[:, 2].max() == pytest.approx(887, abs=1)
    (tmp_path / "cut.c3d").write_bytes(
        (data / "c3d" / "walk_three_plates.c3d").read_bytes()[:800_000]
    )
    with pytest.raises(InputError, match="cut short"):
        read_force_file(tmp_path / "cut.c3d")
