"""The kernel outlives whatever happens to its renderer, and the next call works."""

import os
import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest
from jupyter_client.manager import start_new_kernel

from formulas import DTYPES, noise, unit
from mantis_diff import Image, RenderError, render
from mantis_diff.rendering import fallback, picture, routes
from mantis_diff.rendering.renderer import renderer
from mantis_diff.rendering.settings import Settings
from renderer_probes import ENDLESS, assert_works, child, is_gone, once_busy
from waiting import until


def run_script(code, **env):
    command = [sys.executable, "-c", textwrap.dedent(code)]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_killed_in_mid_call():
    process = child()
    once_busy(process, process.kill)
    with pytest.raises(RenderError, match=r"process died \(signal 9"):
        render(**ENDLESS)
    assert_works()


def test_killed_between_calls():
    assert_works()
    child().kill()
    assert_works()


def test_a_shader_that_never_ends_times_out():
    process = child()
    with pytest.raises(RenderError, match=r"timed out after 0.5 s.*loop that never ends"):
        render(**ENDLESS, timeout=0.5)
    assert is_gone(process)
    assert_works()


def test_ctrl_c_stops_the_render():
    process = child()
    once_busy(process, lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        render(**ENDLESS)
    assert is_gone(process)
    assert_works()


def test_threads_each_get_their_own_picture():
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(assert_works, range(24)))


def test_both_sides_of_a_fork_can_render():
    printed = run_script("""
        import os, sys, warnings
        from mantis_diff import render
        warnings.simplefilter("ignore", DeprecationWarning)
        def grey(value):
            shader = "fn main(f: Fragment) -> vec4f { return vec4f(uni.scale); }"
            return render(shader=shader, scale=value, size=(1, 1), dtype="float32")[0, 0, 0]
        grey(1)
        if pid := os.fork():
            print(os.waitpid(pid, 0)[1], grey(3))
        else:
            print(grey(2))
    """)
    assert printed == "2.0\n0 3.0\n"


def test_the_renderer_goes_when_its_kernel_is_killed():
    code = f"import mantis_diff; mantis_diff.render(**{ENDLESS!r})"
    with psutil.Popen([sys.executable, "-c", code]) as kernel:
        process = until(kernel.children)[0]
        until(lambda: process.cpu_times().user > 1.5)
        kernel.kill()
    until(lambda: is_gone(process))


def test_a_changed_setting_sends_no_pixels(monkeypatch, on_adapter):
    a, b = Image(noise(1, "uint8")), Image(noise(2, "uint8"))
    sent, module = [], sys.modules[type(renderer).__module__]
    write = module.write_packet
    monkeypatch.setattr(module, "write_packet", lambda *args: (sent.append(1), write(*args)))
    for settings in ({}, {"scale": 3}, {"linear": False}, {"preset": "lightness"}):
        render(a, b, **settings)
    assert len(sent) == 2


def test_without_a_driver_only_the_default_diff_renders():
    printed = run_script(
        """
        import numpy as np
        from mantis_diff import MantisDiff, NoRendererError, render
        a, b = np.full((2, 2), 0.75), np.full((2, 2), 0.25)
        print(render(a, b)[0, 0].tolist(), MantisDiff(a, b, scale=4).capture()[0, 0].tolist())
        try:
            MantisDiff(a, b, preset="lightness").capture()
        except NoRendererError as error:
            print(error)
        """,
        VK_ICD_FILENAMES=os.devnull,
        VK_DRIVER_FILES=os.devnull,
    )
    assert printed.startswith("[0.5, 0.5, 0.5, 1.0] [2.0, 2.0, 2.0, 1.0]\n")
    assert "apt install mesa-vulkan-drivers" in printed


@pytest.mark.parametrize("seed", range(24))
def test_the_numpy_diff_agrees_with_the_shader(seed):
    rng = np.random.default_rng(seed)

    def image():
        pixels = noise(rng, rng.choice(DTYPES), (*rng.integers(5, 8, 2), rng.integers(1, 5)))
        space = rng.choice(["srgb", "srgb", "linear", "display-p3"])
        return Image(pixels, color_space=space)._raster if rng.random() < 0.85 else None

    images = image(), image()
    settings = Settings(scale=1.5, linear=bool(seed % 2), size=(9, 4) if seed % 5 == 0 else None)
    job = picture.picture_job(settings.render_settings(), images, [None, *DTYPES][seed % 5])
    got, expected = fallback.default_diff(job, images, 60), routes.in_kernel(job, images, 60)
    assert got.dtype == expected.dtype
    step = {"uint8": 1.01 / 255, "float16": 2e-3}.get(got.dtype.name, 4e-5)
    np.testing.assert_allclose(unit(got), unit(expected), atol=step)


def test_a_fork_leaves_a_widgets_lock_and_views_to_the_parent():
    printed = run_script("""
        import os, signal, sys, threading, warnings
        from mantis_diff import MantisDiff
        warnings.simplefilter("ignore", DeprecationWarning)
        widget, sent = MantisDiff(), []
        widget.comm.publish_msg = lambda kind, **_: sent.append(kind)
        holder = threading.Thread(target=widget._state_lock.acquire)
        holder.start()
        holder.join()
        if os.fork():
            print(os.wait()[1])
        else:
            signal.alarm(30)
            widget.preset = "side-by-side"
            widget.close()
            print(widget.scale, sent)
        sys.stdout.flush()
        os._exit(0)  # The comm of ipywidgets 7 complains if it outlives the interpreter's modules.
    """)
    assert printed == "5.0 []\n0\n"


def test_the_renderer_starts_whatever_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", ".", str(tmp_path), *sys.path])
    (tmp_path / "queue.py").write_text("raise SystemExit")
    renderer.stop()
    assert_works()
    (tmp_path / "queue.py").unlink()
    tmp_path.rmdir()
    renderer.stop()
    assert_works()


def test_an_interrupt_or_a_restart_of_a_real_kernel_leaves_no_process():
    manager, client = start_new_kernel()
    capture = f"import mantis_diff; mantis_diff.MantisDiff(**{ENDLESS!r}).capture()"

    def busy_renderer():
        client.execute(capture, stop_on_error=False)
        process = until(psutil.Process(manager.provisioner.pid).children)[0]
        until(lambda: process.cpu_times().user > 1.5)
        return process

    try:
        process = busy_renderer()
        manager.interrupt_kernel()
        # A kernel that starts slowly is asked for its info several times, and answers each.
        while (reply := client.get_shell_msg(timeout=60))["msg_type"] != "execute_reply":
            pass
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        assert is_gone(process)
        process = busy_renderer()
        manager.restart_kernel()
        until(lambda: is_gone(process))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
