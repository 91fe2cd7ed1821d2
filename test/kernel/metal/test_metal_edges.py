"""Metal's library at zero, negative, huge, infinite and NaN arguments, against NumPy."""

import itertools

import numpy as np
import pytest

from mantis_diff import render

INF, NAN = np.inf, np.nan
EDGES = np.float32([0, 1, -1, 0.05, -2.5, 3, 1e30, -3e37, INF, -INF, NAN])
# A third argument multiplies the cases, and so gets fewer.
FEW = np.float32([0, -2.5, 0.75, 1e30, INF, NAN])


def saturate(x):
    return np.fmin(np.fmax(x, 0), 1)


def smoothstep(low, high, x):
    t = saturate((x - low) / (high - low))
    return t * t * (3 - 2 * t)


def sinpi(x, shift=0):
    """Exact at the multiples of a half, as np.sin(np.pi * x) is not."""
    halves = np.fmod(x.astype(float), 2) + shift
    return np.where(halves % 1 == 0, 0, np.sin(np.pi * halves))


def ilogb(x):
    special = np.where(np.isinf(x), 2.0**31, -(2.0**31))
    return np.where(np.isfinite(x) & (x != 0), np.frexp(x)[1] - 1, special)


def whole(x, low, high):
    return np.clip(np.trunc(np.nan_to_num(x.astype(float))), low, high)


def refracted(x, y):
    """The first lane, for the ray (x, y), the normal (0.5, 1) and a ratio of 2."""
    cosine = x / 2 + y
    k = 1 - 4 * (1 - cosine * cosine)
    return np.where(k < 0, 0, 2 * x - (2 * cosine + np.sqrt(k)) / 2)


def numpys(names):
    return {name: getattr(np, name) for name in names.split()}


# Metal text, or a function's name, and NumPy's answer. `N` stands for the number of lanes.
UNARY = {
    **numpys("sin cos tan sinh cosh tanh exp exp2 log log2 log10 sqrt floor ceil trunc rint"),
    **numpys("abs fabs degrees radians isnan isinf isfinite signbit"),
    **{
        f"a{name}": getattr(np, f"arc{name}")
        for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
    },
    "exp10": lambda x: 10**x,
    "rsqrt": lambda x: 1 / np.sqrt(x),
    "round": lambda x: np.trunc(x + np.copysign(0.5, x)),
    "fract": lambda x: x - np.floor(x),
    "sign": lambda x: np.nan_to_num(np.sign(x)),
    "saturate": saturate,
    "sinpi": sinpi,
    "cospi": lambda x: sinpi(x, 0.5),
    "tanpi": lambda x: sinpi(x) / sinpi(x, 0.5),
    "logb": lambda x: np.floor(np.log2(abs(x))),
    "ilogb": ilogb,
    "isnormal": lambda x: np.isfinite(x) & (x != 0),
    "modf(X, otherN)": lambda x: np.modf(x)[0],
    "(modf(X, otherN), otherN)": lambda x: np.modf(x)[1],
    "frexp(X, powerN)": lambda x: np.frexp(x)[0],
    "(frexp(X, powerN), powerN)": lambda x: np.where(np.isfinite(x), np.frexp(x)[1], 0),
    "sincos(X, otherN) + 2 * otherN": lambda x: np.sin(x) + 2 * np.cos(x),
    "intN": lambda x: whole(x, -(2**31), 2**31 - 1),
    "uintN": lambda x: whole(x, 0, 2**32 - 1),
}
BINARY = {
    **numpys("fmod fmin fmax copysign divide"),
    "min": np.fmin,
    "max": np.fmax,
    "pow": np.power,
    "powr": lambda x, y: np.exp2(y * np.log2(x.astype(float))),
    "atan2": np.arctan2,
    "nextafter": np.nextafter,
    "fdim": lambda x, y: np.where(x <= y, 0, x - y),
    "step": lambda edge, x: ~(x < edge),
    "isordered": lambda x, y: ~(np.isnan(x) | np.isnan(y)),
    "isunordered": lambda x, y: np.isnan(x) | np.isnan(y),
    "ldexp(X, intN(Y))": lambda x, y: np.ldexp(x, whole(y, -999, 999).astype(int)),
}
TERNARY = {
    "clamp": lambda x, low, high: np.fmin(np.fmax(x, low), high),
    "mix": lambda x, y, t: x + (y - x) * t,
    "smoothstep": smoothstep,
    # An adapter need not fuse the two steps, so the product is kept from overflowing.
    "fma(X, fmin(Y, 2.0), Z)": lambda x, y, z: x * np.fmin(y, 2) + z,
    "select(X, Y, isnan(Z))": lambda x, y, z: np.where(np.isnan(z), y, x),
    **dict.fromkeys(["min3", "fmin3"], lambda x, y, z: np.fmin(np.fmin(x, y), z)),
    **dict.fromkeys(["max3", "fmax3"], lambda x, y, z: np.fmax(np.fmax(x, y), z)),
    **dict.fromkeys(
        ["median3", "fmedian3"], lambda x, y, z: np.fmax(np.fmin(x, y), np.fmin(np.fmax(x, y), z))
    ),
}
# Of vectors made of the two arguments.
GEOMETRIC = {
    "dot(float2(X, 1), float2(Y, 2))": lambda x, y: x * y + 2,
    "length(float2(X, Y))": lambda x, y: np.sqrt(x * x + y * y),
    "length_squared(float3(X, Y, 0))": lambda x, y: x * x + y * y,
    "distance(float2(X, 2), float2(Y, 0))": lambda x, y: np.sqrt((x - y) ** 2 + 4),
    "distance_squared(float2(X, 2), float2(Y, 0))": lambda x, y: (x - y) ** 2 + 4,
    "normalize(float2(X, Y)).x": lambda x, y: x / np.sqrt(x * x + y * y),
    "cross(float3(X, 1, 0), float3(2, Y, 0)).z": lambda x, y: x * y - 2,
    "reflect(float2(X, Y), float2(0.5, 1)).x": lambda x, y: x - (x / 2 + y),
    "faceforward(float2(1), float2(X, Y), float2(1)).x": lambda x, y: np.where(x + y < 0, 1, -1),
    "refract(float2(X, Y), float2(0.5, 1), 2.0).x": refracted,
    "determinant(float2x2(X, 1, 2, Y))": lambda x, y: x * y - 2,
    "unpack_unorm4x8_to_float(pack_float_to_unorm4x8(float4(X, Y, 0, 0))).y": lambda x, y: (
        np.round(saturate(y) * 255) / 255
    ),
}
GROUPS = {
    "unary": (UNARY, [np.append(EDGES, np.float32([0.5, 1e-20, 89, 1e5]))]),
    "binary": (BINARY, [EDGES, EDGES]),
    "ternary": (TERNARY, [FEW, FEW, FEW]),
    "geometric": (GEOMETRIC, [EDGES, EDGES]),
}
OPENING = "float other; float4 other4; int power; int4 power4;\n"


def spell(function, arguments, lanes=""):
    if "X" not in function:
        function += f"({', '.join('XYZ'[: len(arguments)])})"
    return function.translate({ord("N"): lanes, **dict(zip(b"XYZ", arguments, strict=False))})


def literal(value):
    return {"inf": "INFINITY", "-inf": "-INFINITY", "nan": "NAN"}.get(str(value), f"{value:.9e}f")


def draw_rows(rows, cases, start=""):
    """Row i of the result holds `rows[i]`, for the case that is the same column of A."""
    a = np.zeros((1, len(cases), 4), np.float32)
    a[0, :, : cases.shape[1]] = cases
    choices = "\n".join(f"case {i}: return {text};" for i, text in enumerate(rows))
    shader = f"""{OPENING} fragment float4 main() {{
      float4 v = texA.read(uint2(frag.position.x, 0)); {start}
      switch (int(frag.position.y)) {{ {choices} }}
    }}"""
    return render(a, shader=shader, size=(len(cases), len(rows)), dtype="float32")


def check(functions, cases, results):
    wrong = []
    for (name, formula), got in zip(functions.items(), results, strict=True):
        with np.errstate(all="ignore"):
            expected = np.float32(formula(*cases.T))[:, None]
        is_right = np.isclose(got, expected, rtol=2e-5, atol=1e-37, equal_nan=True).all(axis=1)
        wrong += [
            f"{name} of {cases[i]} gave {got[i]}, not {expected[i]}"
            for i in np.flatnonzero(~is_right)
        ]
    assert not wrong, "\n".join(wrong)


def cases_of(group):
    return np.float32(list(itertools.product(*GROUPS[group][1])))


FORMS = [*itertools.product(["unary", "binary", "ternary"], ["", "4"]), ("geometric", "")]


@pytest.mark.parametrize(("group", "lanes"), FORMS)
def test_functions_at_run_time(executor, group, lanes):
    functions, cases = GROUPS[group][0], cases_of(group)
    arguments = [f"float{lanes}(v.{lane})" for lane in "xyz"[: cases.shape[1]]]
    rows = [f"float4({spell(function, arguments, lanes)})" for function in functions]
    check(functions, cases, draw_rows(rows, cases))


@pytest.mark.parametrize(("group", "lanes"), FORMS)
def test_functions_of_constants(executor, group, lanes):
    """Compilers fold constants by rules of their own. Each call is code, so this takes a sample."""
    functions, cases = GROUPS[group][0], cases_of(group)
    if group == "unary":
        cases = np.float32([[0], [-2.5], [1e30], [INF], [NAN]])
    else:
        pairs = [(0, 0.05), (0, 0), (-2.5, 0), (1, NAN), (NAN, 3), (-1, INF), (INF, 3), (1e30, 3)]
        cases = np.float32([(x, y, x)[: cases.shape[1]] for x, y in pairs])

    def row(function):
        arguments = ([f"float{lanes}({literal(value)})" for value in case] for case in cases)
        calls = [f"float4({spell(function, each, lanes)}).w" for each in arguments]
        return "".join(f"column == {i} ? {call} : " for i, call in enumerate(calls)) + "0"

    results = draw_rows(list(map(row, functions)), cases, "int column = frag.position.x;")
    check(functions, cases, results)


def test_lanes_do_not_disturb_each_other(executor):
    shader = """fragment float4 main() {
      float x = 7e9 * uni.scale;
      return float4(fmod(float3(x), float3(3, 0, 1e10)), pow(float2(0, -1), float2(0.05, 0.5)).x);
    }"""
    got = render(shader=shader, size=(1, 1), dtype="float32")[0, 0]
    np.testing.assert_array_equal(got, [np.float32(7e9) % 3, NAN, np.float32(7e9), 0])


def test_angles_and_remainders_are_right_at_every_size(executor):
    rng = np.random.default_rng(3)
    x = np.float32(rng.uniform(-1, 1, 2000) * 2.0 ** np.linspace(-8, 127, 2000))
    y = np.float32(rng.uniform(-1, 1, 2000) * 2.0 ** rng.uniform(-8, 24, 2000))
    rows = ["float4(sin(v.x), cos(v.x), fmod(v.x, v.y), atan2(v.y, v.z))"]
    z = y[::-1]
    sine, cosine, rest, angle = draw_rows(rows, np.column_stack([x, y, z]))[0].T
    np.testing.assert_allclose(sine, np.sin(x.astype(float)), rtol=0, atol=2e-7)
    np.testing.assert_allclose(cosine, np.cos(x.astype(float)), rtol=0, atol=2e-7)
    np.testing.assert_allclose(angle, np.arctan2(y.astype(float), z), rtol=4e-7)
    np.testing.assert_array_equal(rest, np.fmod(x, y))


def test_a_hash_built_on_a_sine_is_numpys(executor):
    shader = """fragment float4 main() {
      return fract(sin(dot(frag.position.xy, float2(12.9898, 78.233))) * 43758.5453);
    }"""
    y, x = np.indices((64, 64), np.float32) + np.float32(0.5)
    angle = x * np.float32(12.9898) + y * np.float32(78.233)
    got = render(shader=shader, size=(64, 64), dtype="float32")[..., 0]
    away = (got - np.sin(angle.astype(float)) * np.float32(43758.5453) + 0.5) % 1 - 0.5
    assert abs(away).max() < 0.01


@pytest.mark.parametrize(
    "shader",
    [
        "vec3f(white_noise(frag.position.xy - 8), f32(integer_hash(u32(frag.position.x)) >> 8), 0)",
        """fragment float4 main() {
          float2 p = frag.position.xy;
          return float4(white_noise(p - 8), integer_hash(p.x) >> 8, 0, 1);
        }""",
    ],
    ids=["wgsl", "metal"],
)
def test_the_preludes_hash_is_exact(executor, shader):
    def scramble(n):
        n = n + np.uint32(0x9E3779B9)
        n = (n ^ n >> 16) * np.uint32(0x85EBCA6B)
        n = (n ^ n >> 13) * np.uint32(0xC2B2AE35)
        return n ^ n >> 16

    y, x = np.indices((64, 64), np.uint32)
    got = render(shader=shader, size=(64, 64), dtype="float32")
    np.testing.assert_array_equal(got[..., 0], (scramble(x - 8 + scramble(y - 8)) >> 8) / 2**24)
    np.testing.assert_array_equal(got[..., 1], scramble(x) >> 8)


def test_a_shaders_own_function_hides_the_preludes_hash(executor):
    shader = (
        "uint integer_hash(uint n) { return 7; } fragment float4 main() { return integer_hash(1); }"
    )
    assert render(shader=shader, size=(1, 1), dtype="float32")[0, 0, 0] == 7
