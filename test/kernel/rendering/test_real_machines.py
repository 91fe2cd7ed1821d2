"""What real drivers and other systems do: they drop work, compile slowly, and block on pipes."""

import _thread
import os
import re
import sys
import textwrap
from pathlib import Path
from types import SimpleNamespace

import flip_evaluator
import numpy as np
import pytest

from formulas import noise, unit
from mantis_diff import Image, RenderError, render
from mantis_diff.rendering import drivers, planner, process
from mantis_diff.rendering.picture import describe
from mantis_diff.rendering.renderer import renderer
from renderer_probes import ENDLESS, assert_works, child, is_gone, once_busy

# It has a loop, so at this size it is drawn in two bands.
IN_BANDS = {
    "size": (4096, 100),
    "dtype": "float32",
    "shader": """fn main(frag: Fragment) -> vec4f {
      var sum = vec2f();
      for (var i = 0; i < 2; i++) { sum += frag.position.xy; }
      if frag.position.x < 1.0 { discard; }
      return vec4f(sum, 0.0, 1.0);
    }""",
}


@pytest.fixture
def start_renderer_with(monkeypatch):
    """Replaces the renderer's process with one that first runs some code."""

    def start(code):
        monkeypatch.setattr(process, "_START", textwrap.dedent(code) + "\n" + process._START)
        renderer.stop()

    yield start
    renderer.stop()


@pytest.fixture
def drop_submit(executor, start_renderer_with, monkeypatch, tmp_path):
    """Makes the next run lose one of its submits, counting from 1."""
    order = tmp_path / "order"
    if executor == "wgpu":
        start_renderer_with(f"""
            import pathlib
            from wgpu.backends.wgpu_native import GPUQueue
            order, submit = pathlib.Path({str(order)!r}), GPUQueue.submit
            def lossy(queue, buffers):
                left = int(order.read_text()) - bool(buffers)
                order.write_text(str(left))
                if left != 0:
                    submit(queue, buffers)
            GPUQueue.submit = lossy
        """)
    else:
        run = renderer.run

        def run_lossy(job, *rest):
            return run({**job, "droppedSubmit": int(order.read_text())}, *rest)

        monkeypatch.setattr(renderer, "run", run_lossy)
    return lambda number: order.write_text(str(number))


def assert_whole(picture):
    rows, columns = np.mgrid[:100, :4096]
    expected = np.dstack([2 * columns + 1, 2 * rows + 1, 0 * rows, 0 * rows + 1])
    expected[:, 0] = 0
    np.testing.assert_array_equal(picture, expected)


def test_a_dropped_band_or_readback_gives_no_picture(drop_submit):
    for number in (1, 2, 3):
        drop_submit(0)  # What this run leaves behind must not pass for the next one's result.
        assert_whole(render(**IN_BANDS, clear_color=(0, 0, 0, 0)))
        drop_submit(number)
        with pytest.raises(RenderError, match=r"did not finish.*Try again"):
            render(**IN_BANDS)


def test_a_dropped_submit_gives_no_flip_map(drop_submit):
    images = [Image(np.full((8, 8), level, "uint8"))._raster for level in (0, 255)]
    job = {"kind": "map", **describe(images), "metric": "flip", "ppd": None}
    drop_submit(1)
    with pytest.raises(RenderError, match="did not finish"):
        renderer.run(job, images, 60)
    drop_submit(0)
    np.testing.assert_allclose(renderer.run(job, images, 60), 0.96739, atol=1e-4)


def test_an_interrupt_that_wakes_no_system_call_stops_the_render():
    """This is how a kernel is interrupted on Windows."""
    running = child()
    once_busy(running, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt) as caught:
        render(**ENDLESS, timeout=30)
    assert caught.value.__context__ is None
    assert is_gone(running)
    assert_works()


@pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")
def test_the_renderer_leaves_stdin_free_for_libraries_that_look_at_it():
    assert Path(f"/proc/{child().pid}/fd/0").readlink() == Path(os.devnull)


def test_compiling_is_not_taken_for_a_shader_that_never_ends(start_renderer_with):
    start_renderer_with("""
        import time
        from wgpu.backends.wgpu_native import GPUDevice
        create = GPUDevice.create_shader_module
        def slow(device, code):
            time.sleep(3 if "SLOW" in code else 1000 if "STUCK" in code else 0)
            return create(device, code=code)
        GPUDevice.create_shader_module = slow
    """)
    shader = "fn main(frag: Fragment) -> vec4f { return vec4f(1.0); } // "
    render(shader=shader, size=(1, 1))
    assert render(shader=shader + "SLOW", size=(1, 1), timeout=2.5).min() == 255
    with pytest.raises(RenderError, match=r"after 2.5 s, while the driver was still compiling"):
        render(shader=shader + "STUCK", size=(1, 1), timeout=0.5)


def test_the_renderer_keeps_at_most_512_mib_for_images_that_are_not_in_use(monkeypatch):
    sent, module = [], sys.modules[type(renderer).__module__]
    write = module.write_packet
    monkeypatch.setattr(module, "write_packet", lambda *args: (sent.append(1), write(*args)))

    def is_sent_again(image):
        sent.clear()
        for _ in range(2):  # The second picture decodes it.
            render(image, size=(1, 1))
        return bool(sent)

    # Each takes 17 bytes a pixel there, which is 136 MiB.
    large = [Image(np.full((2048, 4096), level, "uint8")) for level in range(5)]
    assert all(map(is_sent_again, large[:4]))
    assert not is_sent_again(large[0]), "three idle images fit"
    assert is_sent_again(large[4])
    assert is_sent_again(Image(noise(1, "uint8")))
    assert not is_sent_again(large[4])
    assert is_sent_again(large[1]), "five do not, and the longest unused one goes"


@pytest.mark.parametrize(
    ("system", "devices", "has_software_adapter", "words"),
    [
        ("linux", [], False, "^Install a Vulkan driver.*mesa-vulkan-drivers"),
        ("linux", [], True, "^No GPU is visible.*--gpus all"),
        ("linux", ["/dev/nvidia0"], False, "^There is an NVIDIA.*`graphics` to NVIDIA_DRIVER_CAP"),
        ("linux", ["/dev/nvidia0"], True, "^There is an NVIDIA(?!.*mesa)"),
        ("linux", ["/dev/dri/renderD128"], True, "Install its Vulkan driver"),
        ("win32", [], True, "Direct3D 12"),
        ("darwin", [], False, "Metal"),
    ],
)
def test_the_remedy_suits_the_machine(monkeypatch, system, devices, has_software_adapter, words):
    monkeypatch.setattr(drivers, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(drivers, "_devices", lambda: devices)
    assert re.search(words, drivers.remedy(has_software_adapter))


@pytest.mark.parametrize(
    ("size", "dtype", "ppd"),
    [((129, 7400), "uint8", 140), ((300, 700), "float32", 67)],
    ids=["by rows and columns", "by exposures"],
)
def test_flip_in_several_submits_is_the_published_one(executor, size, dtype, ppd):
    is_hdr = dtype == "float32"
    a, b = (noise(seed, dtype, (*size, 3)) for seed in (1, 2))
    a, b = (np.exp2(9 * x**3 - 6) if is_hdr else x for x in (a, b))
    images = [Image(x)._raster for x in (a, b)]
    job = {"kind": "map", **describe(images), "metric": "flip", "ppd": ppd}
    limits = {"maxTextureDimension2D": 8192, "maxStorageBufferBindingSize": 2**27}
    passes = planner.call("planJob", job, limits)["passes"]
    assert sum(step.get("startsSubmit", False) for step in passes) >= 3
    expected, _, _ = flip_evaluator.evaluate(
        *(np.ascontiguousarray(unit(x), "float32") for x in (a, b)),
        "HDR" if is_hdr else "LDR",
        applyMagma=False,
        parameters={"ppd": ppd},
    )
    np.testing.assert_allclose(renderer.run(job, images, 600), expected, rtol=0, atol=2e-3)


def test_a_mesh_drawn_in_bands_is_the_same_as_one_drawn_whole(executor):
    def drawn(statement):
        shader = f"""fn fragmentMesh(in: FragmentIn) -> vec4f {{
          {statement}
          return vec4f(in.v.position.xy / uni.resolution, 0.5, 1.0);
        }}"""
        return render(shader=shader, size=(4096, 70), is_3d=True, antialias=True, dtype="float32")

    whole = drawn("")
    assert whole[:64, :, 2].any() and whole[64:, :, 2].any()
    np.testing.assert_array_equal(drawn("loop { break; }"), whole)
