"""Ways to keep the renderer's process busy, and to watch it."""

import threading

import numpy as np
import psutil

from formulas import noise
from mantis_diff import render
from mantis_diff.rendering.renderer import renderer
from waiting import until

# Lavapipe ends any loop after 65535 turns, so this one is endless by covering many pixels.
ENDLESS = {
    "size": (4096, 4096),
    "shader": """fn main(frag: Fragment) -> vec4f {
      var x = frag.uv.x;
      while x < 2.0 { x = fract(sin(x) * 3.7); }
      return vec4f(x);
    }""",
}


def assert_works(scale=2):
    a, b = noise(1, "float32"), noise(2, "float32")
    got = render(a, b, preset="signed-alpha-rgb", scale=scale)
    np.testing.assert_allclose(got[..., 0], (a - b)[..., 3].clip(0) * scale, atol=1e-5)


def child():
    renderer.adapter_name()
    return psutil.Process(renderer._process._process.pid)


def once_busy(process, action):
    """Runs `action` on another thread once the process is deep in a shader."""
    start = process.cpu_times().user
    thread = threading.Thread(
        target=lambda: (until(lambda: process.cpu_times().user > start + 0.5), action())
    )
    thread.start()
    return thread


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
