"""`// @input`: more images for a shader, from the setting `inputs` or from A's layers."""

import av
import numpy as np
import pytest
from traitlets import TraitError

from formulas import noise, stretched, unit
from image_makers import planes, write_exr
from link_driver import Browser
from mantis_diff import Image, MantisDiff, ShaderError, render
from mantis_diff.cli import main

SHAPE = (6, 8, 3)
B = noise(99, "float32", SHAPE)
IDS = np.arange(48, dtype=np.uint32).reshape(6, 8) % 5
WEIGHTED = "// @input albedo\nabs(a - b) * albedo(frag.uv).rgb"


def layered(path, seed=0):
    """Writes a render, and gives what WEIGHTED makes of it."""
    color, albedo = noise(seed, "float32", SHAPE), noise(seed + 50, "float32", SHAPE)
    albedos = {f"View.Albedo.{name}": plane for name, plane in planes("RGB", albedo).items()}
    write_exr(path, {**planes("RGB", color), **albedos, "id": IDS})
    return abs(color - B) * albedo


def assert_gives(pixels, expected):
    np.testing.assert_allclose(pixels[..., :3], np.broadcast_to(expected, SHAPE), rtol=1e-6)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.exr"


@pytest.mark.parametrize(
    "body",
    [
        "abs(a - b) * albedo(frag.uv).rgb * f32(id(frag.uv).r == 3) / std(frag.uv).rgb",
        """float3 weight(float2 uv) { float4 albedo = albedo(uv); return albedo.rgb / std(uv).rgb; }
        fragment float4 main() {
          float4 d = abs(texA.sample(sam, frag.uv) - texB.sample(sam, frag.uv));
          return float4(d.rgb * weight(frag.uv) * (id(frag.uv).r == 3), 1);
        }""",
    ],
    ids=["wgsl", "metal"],
)
def test_inputs_come_from_layers_and_from_the_setting(executor, path, body):
    weighted, spread = layered(path), noise(7, "float32", (3, 4, 1)) + 0.5
    shader = f"// @input albedo\n// @input id\n// @input std  of the samples\n{body}"
    got = render(path, B, shader=shader, inputs={"std": spread})
    assert_gives(got, weighted * (IDS == 3)[..., None] / stretched(spread, 6, 8))


def test_four_inputs_give_their_stored_values(executor):
    inputs = {
        "distance": Image(noise(0, "uint8", SHAPE), color_space="display-p3"),
        "deep": noise(1, "uint16", SHAPE),
        "signed": noise(2, "float16", SHAPE) - np.float16(2),
        "labels": IDS.astype(np.int64),
    }
    lines = "".join(f"// @input {name}\n" for name in inputs)
    reads = ", ".join(f"{name}(frag.uv).g" for name in inputs)
    shader = f"{lines}fn main(frag: Fragment) -> vec4f {{ return vec4f({reads}); }}"
    got = render(noise(3, "uint8", SHAPE), shader=shader, inputs=inputs, dtype="float32")
    greens = [unit(np.asarray(image))[..., 1] for image in list(inputs.values())[:3]]
    np.testing.assert_allclose(got, np.dstack([*greens, IDS]), rtol=1e-6)


def test_every_stage_of_a_mesh_reads_an_input(executor):
    shader = """// @input mask
    fn fragmentMesh(in: FragmentIn) -> vec4f { return mask(in.v.uv.xy); }"""
    assert_gives(render(B, shader=shader, inputs={"mask": B[::-1]}), B[::-1])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("\n  // @input normal", "A's layers are .*View.Albedo.*inputs="),
        ("// @input id\n  // @input id", "declared twice"),
        ("\n  // @input View.Albedo", "the last word is enough"),
        ("\n  // @input loop", "Choose another name"),
        ("".join(f"  // @input x{n}\n" for n in range(5)).rstrip(), "at most 4"),
    ],
)
def test_a_faulty_input_is_an_error_at_its_line(executor, path, lines, words):
    layered(path)
    with pytest.raises(ShaderError, match=words) as caught:
        render(path, shader=lines + "\na")
    assert (caught.value.line, caught.value.column) == (lines.count("\n") + 1, 6)


def test_the_widget_follows_a_and_the_setting(path, tmp_path):
    first, second = layered(path), layered(tmp_path / "next.exr", 1)
    w = MantisDiff(B, B, shader=WEIGHTED)
    assert "A has no layers" in w.diagnostics[0]["message"]
    w.image_a = path
    assert w.diagnostics == []
    assert_gives(w.capture(), first)
    w.image_a = tmp_path / "next.exr"
    assert_gives(w.capture(), second)
    w.inputs["albedo"] = np.full((1, 1), 2.0)
    assert_gives(w.capture(), 2 * abs(w.image_a.pixels - B))
    with pytest.raises(TraitError, match="dict from names"):
        w.inputs = {"no name": B}
    del w.inputs["albedo"]
    assert_gives(w.capture(), second)
    w.close()


def test_a_file_that_has_changed_is_not_mixed_with_the_old_one(path):
    layered(path)
    w = MantisDiff(path, B)
    layered(path, 1)
    w.shader = WEIGHTED
    with pytest.raises(ShaderError, match="has changed since it was opened"):
        w.capture()
    w.close()


def test_a_view_is_told_of_inputs_and_the_kernel_draws_its_job(path):
    expected = layered(path)
    w = MantisDiff(path, B)
    browser = Browser(w)
    browser.set(shader=WEIGHTED)
    inputs = w.get_state()["_inputs"]
    assert any(update.get("_inputs") == inputs for update in browser.updates)
    chunk = browser.call("read", {"id": inputs["albedo"]["id"], "index": 0})["chunk"]
    assert chunk == Image(path, layer="albedo").pixels.tobytes()

    settings = w.render_settings() | {"inputs": {"albedo": dict(inputs["albedo"])}}
    job = {"kind": "picture", **w.get_state()["_images"], "settings": settings, "dtype": None}
    assert "error" not in browser.call("capture", {"job": job})
    assert_gives(w.captured, expected)
    w.close()


def test_a_project_keeps_inputs_and_the_layers_of_every_frame(tmp_path):
    paths = [tmp_path / f"{index}.exr" for index in range(2)]
    expected = [layered(path, seed) for seed, path in enumerate(paths)]
    shader = "// @input gain\n" + WEIGHTED + " * gain(frag.uv).r"
    for source, count in ((paths[0], 1), (paths, 2)):
        w = MantisDiff(source, B, shader=shader, inputs={"gain": np.full((1, 1), 0.5)})
        w.save(tmp_path / "once.mantis")
        between = MantisDiff.open(tmp_path / "once.mantis")
        between.save(tmp_path / "twice.mantis")
        again = MantisDiff.open(tmp_path / "twice.mantis")
        assert list(again.inputs) == ["gain"]
        for index in range(count):
            w.frame = again.frame = index
            assert_gives(w.capture(), expected[index] / 2)
            assert_gives(again.capture(), expected[index] / 2)
        again.image_a = B
        assert "albedo" in again.diagnostics[0]["message"]
        for widget in (w, between, again):
            widget.close()


def test_a_video_reads_the_layers_of_each_frame(tmp_path):
    paths = [tmp_path / f"{level}.exr" for level in (0, 1)]
    for level, path in enumerate(paths):
        grey = np.full((16, 16, 3), 0.5, np.float32)
        write_exr(path, {**planes("RGB", grey), "level": np.full((16, 16), level, np.float32)})
    w = MantisDiff(paths, shader="// @input level\nlevel(frag.uv).r")
    w.record(tmp_path / "out.mp4")
    w.close()
    with av.open(tmp_path / "out.mp4") as video:
        levels = [frame.to_ndarray(format="rgb24").mean() for frame in video.decode(video=0)]
    np.testing.assert_allclose(levels, [0, 255], atol=3)


def test_the_command_line_reads_the_layers_of_a(path, tmp_path, capsys):
    expected = layered(path)
    write_exr(tmp_path / "b.exr", planes("RGB", B))
    (tmp_path / "weighted.wgsl").write_text(WEIGHTED)
    options = ["--shader", tmp_path / "weighted.wgsl", "-o", tmp_path / "out.exr"]
    main(list(map(str, [path, tmp_path / "b.exr", *options])))
    assert_gives(Image(tmp_path / "out.exr").pixels, expected)
    assert main(list(map(str, [tmp_path / "b.exr", path, *options]))) == 2
    assert 'The input "albedo" is missing' in "".join(capsys.readouterr())
