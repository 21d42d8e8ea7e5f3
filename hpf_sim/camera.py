"""The picture from the robot's eye, rendered off screen."""

import importlib
import os

import mujoco
import numpy as np
from numpy.typing import NDArray

from hpf_core.arrays import Array
from hpf_core.errors import HpfError
from hpf_sim.plant import Plant

WIDTH, HEIGHT = 320, 240
_MOST_SHAPES = 200


class Camera:
    """Use it in the thread that made it. It has its own copy of the state."""

    def __init__(self, plant: Plant) -> None:
        self._model = plant.model
        self._data = mujoco.MjData(plant.model)
        try:
            backend = "mujoco" if "MUJOCO_GL" in os.environ else "mujoco.osmesa"
            self._gl = importlib.import_module(backend).GLContext(WIDTH, HEIGHT)
            self._gl.make_current()
            self._context = mujoco.MjrContext(self._model, mujoco.mjtFontScale.mjFONTSCALE_50)
        except Exception as error:  # each OpenGL binding fails in a way of its own
            raise HpfError(f"no camera: install libosmesa6, or set MUJOCO_GL ({error})") from None
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._scene = mujoco.MjvScene(self._model, _MOST_SHAPES)
        self._view = mujoco.MjvCamera()
        self._view.type = mujoco.mjtCamera.mjCAMERA_FIXED
        self._view.fixedcamid = 0  # a plant has one camera at most

    def picture(self, positions: Array) -> NDArray[np.uint8]:
        """RGB rows from the top, for the plant's `qpos`."""
        self._data.qpos = positions
        mujoco.mj_fwdPosition(self._model, self._data)
        shown = mujoco.mjtCatBit.mjCAT_ALL
        mujoco.mjv_updateScene(
            self._model, self._data, mujoco.MjvOption(), None, self._view, shown, self._scene
        )
        frame = mujoco.MjrRect(0, 0, WIDTH, HEIGHT)
        mujoco.mjr_render(frame, self._scene, self._context)
        pixels = np.empty((HEIGHT, WIDTH, 3), np.uint8)
        mujoco.mjr_readPixels(pixels, None, frame, self._context)
        return np.flipud(pixels)

    def close(self) -> None:
        self._context.free()
        self._gl.free()
