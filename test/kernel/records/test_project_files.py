import io
import json
import subprocess
import sys
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import pytest

from formulas import DTYPES, noise, returning
from image_makers import png_bytes
from mantis_diff import Image, MantisDiff, MantisError, presets

VERSION_1 = Path(__file__).with_name("version-1.mantis")
SHADER = "// @param gain 1 0 8\n" + returning("vec4f(sampleB(frag.uv).rgb * params.gain, 1.0)")
SETTINGS = {
    "shader": SHADER + " // größer",
    "params": {"gain": 0.1 + 0.2},
    "scale": 2.5,
    "linear": False,
    "clear_color": (0.1, 0.2, 0.3, 0.4),
    "object_grid": (3, 4),
    "mesh_grid": (2, 1),
    "is_3d": True,
    "antialias": True,
    "wireframe": True,
    "touch": (0.25, 0.75),
    "time": 1.5,
    "playing": False,
    "fps": 24,
    "size": (20, 10),
    "mode": "wipe",
    "exposure": -1.5,
    "region": (1, 2, 3, 4),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "x.mantis"


def reopened(widget, path):
    widget.save(path)
    return MantisDiff.open(path)


def rewrite(path, change, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name == "manifest.json":
                change(manifest := json.loads(data))
                data = json.dumps(manifest)
            new.writestr(name, data, method)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_every_bit_pattern_survives(path, dtype, channels):
    shape = (64, 64, channels * np.dtype(dtype).itemsize)
    pixels = noise(channels, "uint8", shape).view(dtype)
    assert pixels.dtype.kind == "u" or np.isnan(pixels).any()
    found = reopened(MantisDiff(pixels), path).image_a.pixels
    assert (found.dtype, found.shape, found.tobytes()) == (dtype, pixels.shape, pixels.tobytes())


def test_every_setting_survives_and_gives_the_same_capture(path):
    widget = MantisDiff(noise(1, "uint8"), noise(2, "uint16"), **SETTINGS)
    copy = reopened(widget, path)
    assert {name: getattr(copy, name) for name in SETTINGS} == SETTINGS
    assert copy.preset is None
    assert copy.capture(dtype="float32").tobytes() == widget.capture(dtype="float32").tobytes()


def test_what_the_pixels_mean_survives(path, samples):
    depth = Image(samples / "4spp.exr", layer="depth", color_space="acescg")
    straight = Image(png_bytes(noise(1, "uint8")), name='<"é">')
    widget = MantisDiff(straight, candidates={"z": depth, "chw": noise(2, "float32", (3, 9, 13))})
    copy = reopened(widget, path)
    assert (copy.image_a.name, copy._images["a"]["alpha"]) == ('<"é">', "straight")
    assert (copy.image_b.layer, copy.image_b.color_space) == ("depth", "acescg")
    copy.selected = "chw"
    assert "read as CHW" in copy.image_b.notes[0]
    # A float array is still linear by itself, and still takes the space of an integer image.
    assert (copy.image_b.color_space, copy._images["b"]["space"]["name"]) == ("linear", "srgb")


@pytest.mark.parametrize("b", ["m", "other", None])
def test_candidates_keep_their_order_and_b_its_place(path, b):
    images = {name: noise(seed, "uint8") for seed, name in enumerate(["z", "m", "10", "2"])}
    widget = MantisDiff(images["z"], candidates=images, selected="m")
    if b != "m":
        widget.image_b = b and noise(9, "uint8")
    copy = reopened(widget, path)
    assert list(copy.candidates) == ["z", "m", "10", "2"]
    assert copy.selected == ("m" if b == "m" else None)
    assert np.array_equal(copy.image_b, widget.image_b)
    with zipfile.ZipFile(path) as archive:
        assert len(archive.namelist()) == 1 + 4 + (b == "other")


def test_an_empty_widget_and_a_broken_shader_survive(path):
    copy = reopened(MantisDiff(shader="fn main( {"), path)
    assert (copy.image_a, copy.image_b, copy.shader) == (None, None, "fn main( {")


def test_the_saved_text_wins_over_a_preset_that_has_changed(path):
    assert reopened(MantisDiff(preset="side-by-side", scale=3), path).preset == "side-by-side"
    older = returning("vec4f(0.0, 1.0, 0.0, 1.0)")
    rewrite(path, lambda manifest: manifest["settings"].update(shader=older))
    copy = MantisDiff.open(path)
    assert (copy.preset, copy.shader, copy.scale) == (None, older, 3)
    assert copy.shader != presets["side-by-side"].source
    assert (copy.capture() == (0, 255, 0, 255)).all()


def test_the_grid_and_the_viewport_are_kept(path):
    widget = MantisDiff(noise(1, "uint8"), mode="grid", viewport=(-2.5, 1, 30, 20.25))
    copy = reopened(widget, path)
    assert (copy.mode, copy.viewport) == ("grid", (-2.5, 1, 30, 20.25))


def test_the_kept_version_1_file_opens():
    """The file is never to be made again: it stands for those on users' disks."""
    widget = MantisDiff.open(VERSION_1)
    ramp = np.arange(24 * 3).reshape(4, 6, 3)
    assert {name: getattr(widget, name) for name in SETTINGS} == SETTINGS
    assert (widget.image_a.name, widget.image_a.color_space) == ("ramp", "display-p3")
    assert np.array_equal(widget.image_a.pixels, ramp)
    assert (list(widget.candidates), widget.selected) == (["deep", "half", "float"], "half")
    assert np.array_equal(widget.candidates["deep"].pixels, ramp * 900)
    assert np.array_equal(widget.image_b.pixels, ramp / 128)
    assert widget.candidates["float"].pixels.tobytes() == b"\x01\x02\xc3\x7f" * 24


def entry(**changes):
    return lambda manifest: manifest["pixels"]["pixels/0.raw"].update(changes)


HUGE = {"width": 16384, "height": 16384, "channels": 4, "dtype": "float32"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m: m.update(version=3), "version 3, from a newer MantisDiff.*upgrade"),
        (lambda m: m.update(version="1"), "'version' cannot be '1'"),
        (lambda m: m.update(format="other"), "not a MantisDiff project"),
        (lambda m: m.pop("settings"), "lacks 'settings'"),
        (lambda m: m.update(selected="gone"), "'selected' cannot be 'gone'"),
        (lambda m: m.update(region=[1, 2]), "'region' cannot be"),
        (lambda m: m["a"].update(pixels="../x"), "'pixels' cannot be '../x'"),
        (lambda m: m["a"].update(space={}), "3 x 3 matrix"),
        (lambda m: m["settings"].update(scale=-1), "Cannot set scale to -1"),
        (lambda m: m["settings"].update(image_a="x.png"), "no setting 'image_a'"),
        (lambda m: m["pixels"].update(x=HUGE, y=HUGE), "too large.*limit is 8192 MiB"),
        (entry(**HUGE), "has 468 bytes where the manifest expects 4294967296"),
        (entry(width=10**9), "too large"),
        (entry(height=-1), "holds no pixels"),
        (entry(dtype="object"), "'dtype' cannot be 'object'"),
    ],
)
def test_a_bad_manifest_is_refused_before_pixels_are_allocated(path, change, message):
    MantisDiff(noise(1, "uint8")).save(path)
    rewrite(path, change)
    tracemalloc.start()
    with pytest.raises(MantisError, match=f'Cannot open ".*x.mantis": .*{message}'):
        MantisDiff.open(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**24


def test_other_files_are_refused(path, samples):
    with pytest.raises(MantisError, match="no such file"):
        MantisDiff.open(path)
    with pytest.raises(MantisError, match="not a MantisDiff project"):
        MantisDiff.open(samples / "4spp.exr")
    MantisDiff().save(path)
    rewrite(path, dict, zipfile.ZIP_BZIP2)
    with pytest.raises(MantisError, match="neither stored nor deflated"):
        MantisDiff.open(path)


def test_damage_anywhere_is_an_error_or_harmless(path):
    pixels, rng = noise(1, "uint8"), np.random.default_rng(0)
    MantisDiff(pixels).save(path)
    whole, refused = path.read_bytes(), 0
    for place in [*rng.integers(0, len(whole), 60), *range(len(whole) - 140, len(whole))]:
        for data in (
            whole[:place],
            whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :],
        ):
            path.write_bytes(data)
            try:
                assert np.array_equal(MantisDiff.open(path).image_a.pixels, pixels)
            except MantisError:
                refused += 1
    assert refused > 250


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
@pytest.mark.parametrize("is_killed", [False, True])
def test_a_full_disk_or_a_kill_leaves_the_old_file(path, is_killed):
    path.write_bytes(b"old")
    script = f"""
import resource, signal, sys, numpy as np
from mantis_diff import MantisDiff
widget = MantisDiff(np.random.default_rng(0).random((200, 200, 3)))
signal.signal(signal.SIGXFSZ, signal.SIG_DFL if {is_killed} else signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
widget.save(sys.argv[1])
"""
    run = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert path.read_bytes() == b"old"
    if is_killed:
        assert run.returncode < 0
    else:
        assert "MantisError: Cannot write" in run.stderr
        assert list(path.parent.iterdir()) == [path]
