"""Metal's integer functions at zero, negative and the largest arguments, against Python's."""

import itertools

import numpy as np
import pytest

from mantis_diff import render

WORD = 2**32
EDGES = [0, 1, 33, 2**31 - 1, 2**31, WORD - 1]


def digits(x):
    return f"{x % WORD:032b}"


def formulas(low, high):
    def saturated(x):
        return min(max(x, low), high)

    return {
        "abs(X)": lambda x, y: abs(x),
        "min(X, Y)": min,
        "max(X, Y)": max,
        "clamp(X, Y, Y | 1)": lambda x, y: min(max(x, y), y | 1),
        "min3(X, Y, X ^ Y)": lambda x, y: min(x, y, x ^ y),
        "max3(X, Y, X ^ Y)": lambda x, y: max(x, y, x ^ y),
        "median3(X, Y, X ^ Y)": lambda x, y: sorted([x, y, x ^ y])[1],
        "popcount(X)": lambda x, y: digits(x).count("1"),
        "clz(X)": lambda x, y: 32 - len(digits(x).lstrip("0")),
        "ctz(X)": lambda x, y: 32 - len(digits(x).rstrip("0")),
        "reverse_bits(X)": lambda x, y: int(digits(x)[::-1], 2),
        "rotate(X, Y)": lambda x, y: int(digits(x)[y % 32 :] + digits(x)[: y % 32], 2),
        "absdiff(X, Y)": lambda x, y: abs(x - y),
        "addsat(X, Y)": lambda x, y: saturated(x + y),
        "subsat(X, Y)": lambda x, y: saturated(x - y),
        "hadd(X, Y)": lambda x, y: (x + y) >> 1,
        "rhadd(X, Y)": lambda x, y: (x + y + 1) >> 1,
        "mulhi(X, Y)": lambda x, y: x * y >> 32,
        "madhi(X, Y, X)": lambda x, y: (x * y >> 32) + x,
        "mad24(X >> 9, Y >> 9, X)": lambda x, y: (x >> 9) * (y >> 9) + x,
        "mul24(X >> 9, Y >> 9)": lambda x, y: (x >> 9) * (y >> 9),
        "extract_bits(X, 24, 8)": lambda x, y: x >> 24,
        "insert_bits(X, Y, 24, 8)": lambda x, y: x % 2**24 + (y << 24),
    }


@pytest.mark.parametrize("kind", ["int", "uint"])
@pytest.mark.parametrize("form", ["scalar", "vector", "constant"])
def test_integer_functions(executor, kind, form):
    low = -(2**31) if kind == "int" else 0
    functions = formulas(low, low + WORD - 1)
    pairs = list(itertools.product(EDGES, EDGES))
    cases = pairs[4::7] if form == "constant" else pairs

    def call(text, x, y):
        lanes = "2" if form == "vector" else ""
        text = text.replace("X", f"{kind}{lanes}({x})").replace("Y", f"{kind}{lanes}({y})")
        return f"uint2({text}).y"

    def value(text):
        if form != "constant":
            return call(text, "x", "y")
        calls = (call(text, f"{x}u", f"{y}u") for x, y in cases)
        return "".join(f"i == {i} ? {one} : " for i, one in enumerate(calls)) + "0"

    firsts, seconds = (", ".join(f"{n}u" for n in side) for side in zip(*cases, strict=True))
    rows = "\n".join(f"case {row}: n = {value(text)}; break;" for row, text in enumerate(functions))
    shader = f"""constant uint firsts[] = {{{firsts}}}, seconds[] = {{{seconds}}};
    fragment float4 main() {{
      int i = frag.position.x;
      uint x = firsts[i], y = seconds[i], n;
      switch (int(frag.position.y)) {{ {rows} }}
      return float4(n >> 16, n & 0xffff, 0, 0);
    }}"""
    got = render(shader=shader, size=(len(cases), len(functions)), dtype="float32").astype(np.int64)
    values = [[(n - low) % WORD + low for n in case] for case in cases]
    assert dict(zip(functions, (got[..., 0] << 16 | got[..., 1]).tolist(), strict=True)) == {
        text: [formula(*case) % WORD for case in values] for text, formula in functions.items()
    }
