"""The comparison presets against their formulas, on both executors."""

import numpy as np
import pytest

from formulas import DTYPES, P3_TO_SRGB, noise, on_color, stretched, to_linear, to_srgb, unit
from mantis_diff import Image, render

SCALE, TIME = 0.7, 0.4


def opaque(*channels):
    channels = np.broadcast_arrays(*channels)
    return np.stack([*channels, np.ones_like(channels[0])], axis=-1).astype(float)


def opaque_rgb(rgb):
    return opaque(*np.moveaxis(rgb, -1, 0))


def uv(image):
    y, x = np.indices(image.shape[:2]) + 0.5
    return x / image.shape[1], y / image.shape[0]


def lightness(a, b, light):
    def star(image):
        y = light(image[..., :3]) @ [0.2126, 0.7152, 0.0722]
        return np.where(y > (6 / 29) ** 3, 116 * np.cbrt(y) - 16, y * (29 / 3) ** 3)

    change = (star(b) - star(a)) / 100 * SCALE
    return opaque(change.clip(0), change.clip(0), (-change).clip(0))


def side_by_side(a, b, light):
    share = np.where(uv(a)[0] < SCALE / 10, 0.95, 0.05)[..., None]
    return opaque_rgb((share * a + (1 - share) * b)[..., :3])


def signed_alpha(a, b, light):
    more = (a - b)[..., 3] * SCALE
    color = abs(a - b)[..., :3].max(-1) * np.minimum(a, b)[..., 3] * SCALE
    return opaque(more.clip(0), (-more).clip(0), color)


def hdr_threshold(a, b, light):
    exceeds = (a[..., :3] > SCALE).any(-1, keepdims=True)
    return opaque_rgb(np.where(exceeds, [1, 0, 0], a[..., :3].clip(0, 1) / 4))


def sdf_animation(a, b, light):
    def swing(turns):
        phase = abs(turns % 1 * 2 - 1)
        return phase**2 * (3 - 2 * phase)

    u, v = uv(a)
    place = (u - 0.5) * a.shape[1] / a.shape[0] + 1j * (v - 0.5)
    orbit = 0.44 * complex(swing(TIME / 6) - 0.5, swing(TIME / 6 - 0.25) - 0.5)
    field = np.minimum(abs(place - orbit), abs(place + orbit)) - 0.1
    wave = swing(10 * field - 0.6 * TIME)
    return opaque_rgb(a[..., :3] * (0.05 + wave**2 * np.exp(-3 * abs(field)) * SCALE)[..., None])


def outside_srgb(a, b, light):
    fits = (abs(light(a[..., :3]) - 0.5) <= 0.504).all(-1)
    return np.dstack([a[..., :3], np.where(fits, 0, a[..., 3])])


FORMULAS = {
    "rgb-diff": lambda a, b, light: opaque_rgb(abs(a - b)[..., :3] * SCALE),
    "alpha-diff": lambda a, b, light: opaque(*[a[..., 3] != b[..., 3]] * 3),
    "lightness": lightness,
    "side-by-side": side_by_side,
    "signed-alpha-rgb": signed_alpha,
    "pass-through": lambda a, b, light: a,
    "hdr-threshold": hdr_threshold,
    "sdf-animation": sdf_animation,
    "outside-srgb": outside_srgb,
}


def check(preset, a, b, linear, primaries=None):
    """A and B are arrays of one dtype, or None."""
    shape = (b if a is None else a).shape[:2]
    dtype = np.dtype("uint8") if a is None else a.dtype
    is_encoded, linearized = dtype.kind == "u", linear and dtype == np.uint8

    def working(image):
        if image is None:
            return np.ones((*shape, 4))
        values = unit(stretched(image, *shape))
        if is_encoded and image.dtype.kind == "f":
            values = on_color(to_srgb, values)
        return on_color(to_linear, values) if linearized else values

    def light(rgb):
        rgb = to_linear(rgb) if is_encoded and not linearized else rgb
        return rgb if primaries is None else rgb @ primaries.T

    expected = FORMULAS[preset](working(a), working(b), light)
    if primaries is not None:
        a, b = (Image(x, color_space="display-p3" if is_encoded else "linear-p3") for x in (a, b))
    got = render(a, b, preset=preset, scale=SCALE, time=TIME, linear=linear)
    assert got.dtype == dtype
    expected = on_color(to_srgb, expected) if linearized else expected
    # Half a step of rounding, and the float32 arithmetic before it.
    tolerance = {"uint8": 0.51 / 255, "uint16": 1.5e-5, "float16": 5e-4, "float32": 1e-5}
    np.testing.assert_allclose(unit(got), expected, rtol=0, atol=tolerance[dtype.name])


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("preset", FORMULAS)
def test_preset_follows_its_formula(executor, preset, dtype):
    a, b = noise(1, dtype), noise(2, dtype)
    b[::2, :, 3] = a[::2, :, 3]
    for linear in (True, False):
        check(preset, a, b, linear)
        check(preset, a, noise(3, dtype, (18, 7, 4)), linear)
        check(preset, a, None, linear)
        check(preset, None, b, linear)


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
@pytest.mark.parametrize("preset", ["lightness", "outside-srgb"])
def test_presets_that_need_srgb_convert_from_p3(executor, preset, dtype):
    check(preset, noise(1, dtype), noise(2, dtype), True, P3_TO_SRGB)


def every_value(dtype):
    if dtype == "float32":
        bits = np.random.default_rng(0).integers(0, 2**32, 2**16, "uint32")
        bits[:4] = [0x7F800000, 0xFF800000, 0x80000000, 1]
    else:
        bits = np.arange(2**16).astype(f"u{np.dtype(dtype).itemsize}")
    return np.repeat(bits, 4).view(dtype).reshape(256, 256, 4)


@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.parametrize("dtype", DTYPES)
def test_pass_through_is_bit_exact(executor, dtype, linear):
    a = every_value(dtype)
    assert render(a, preset="pass-through", linear=linear).tobytes() == a.tobytes()


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_any_channel_count_and_size_goes_through(executor, dtype, channels):
    rng = np.random.default_rng(channels)
    for height, width in [(1, 1), *rng.integers(1, 70, (3, 2))]:
        a = noise(0, dtype, (height, width, channels))
        got = render(Image(a, channels="hwc"), preset="pass-through")
        np.testing.assert_array_equal(
            got[..., :3], a[..., [0, 1, 2] if channels > 2 else [0, 0, 0]]
        )
        np.testing.assert_array_equal(unit(got[..., 3]), 1 if channels % 2 else unit(a[..., -1]))


def test_side_by_side_starts_in_the_middle_and_can_mix_nothing(executor):
    a, b = noise(1, "uint8", (4, 10, 3)), noise(2, "uint8", (4, 10, 3))
    got = render(a, b, preset="side-by-side", params={"blend": 1})
    np.testing.assert_array_equal(got[..., :3], np.hstack([a[:, :5], b[:, 5:]]))


def test_alpha_diff_sees_the_smallest_step(executor):
    a = np.full((1, 2, 4), 0.99, "float32")
    b = a.copy()
    b[0, 1, 3] = np.nextafter(b[0, 1, 3], np.float32(1))
    assert render(a, b, preset="alpha-diff")[0, :, 0].tolist() == [0, 1]


def test_one_picture_at_two_depths_does_not_differ(executor):
    a = every_value("uint8")
    for b in (a.astype("uint16") * 257, (a / 255).astype("float32")):
        for preset in ("rgb-diff", "alpha-diff"):
            assert not render(a, b, preset=preset, scale=10, dtype="float32")[..., :3].any()


@pytest.mark.parametrize("dtype", ["uint8", "uint16"])
def test_integers_reach_the_shader_correctly_rounded(executor, dtype):
    a = every_value(dtype)
    got = render(a, preset="pass-through", linear=False, dtype="float32")
    np.testing.assert_array_equal(got, unit(a).astype("float32"))
