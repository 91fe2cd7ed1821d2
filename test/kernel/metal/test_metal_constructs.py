"""Each file in constructs/ calls `show(value); // what C++ gives`, and each call is one pixel."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from mantis_diff import MantisDiff, render

FILES = sorted((Path(__file__).parent / "constructs").glob("*.metal"))

# F, I and U keep a number from being folded, so that the GPU does the arithmetic.
OPENING = """
float F(float x) { return x * uni.scale; }
int I(int x) { return x * int(uni.scale); }
uint U(uint x) { return x * uint(uni.scale); }
int countdown; float4 shown;
void show(float4 v) { shown = countdown-- == 0 ? v : shown; }
void show(float3 v) { show(float4(v, 0)); }
void show(float2 v) { show(float4(v, 0, 0)); }
void show(float v) { show(float4(v, 0, 0, 0)); }
void showBits(uint v) { show(float2(v >> 16, v & 0xffff)); }
"""
CLOSING = "fragment float4 main() { countdown = frag.position.x; run(); return shown; }"

# Texel (x, y) of A is (x, y, x + 4y, 1), and B is one row of two texels.
A = np.array([[[x, y, x + 4 * y, 1] for x in range(4)] for y in range(2)], np.float32)
B = np.array([[[10, 20, 30, 1], [50, 60, 70, 1]]], np.float32)


def expected(comment):
    names = {**vars(math), "bits": lambda value: divmod(value % 2**32, 2**16)}
    values = np.array(eval(comment, names), float).ravel()
    return np.pad(values, (0, 4 - len(values)))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_constructs_give_the_right_numbers(executor, path):
    source = path.read_text()
    checks = re.findall(r"^.*\bshow(?:Bits)?\(.*// (.*)$", source, re.MULTILINE)
    lines = re.findall(r"^.*\bshow(?:Bits)?\(.*$", source, re.MULTILINE)
    shader = OPENING + source + CLOSING
    pixels = render(A, B, shader=shader, size=(len(checks), 1), dtype="float32")[0]
    wrong = [
        f"{line.strip()} gave {pixel}"
        for line, check, pixel in zip(lines, checks, pixels, strict=True)
        if not np.allclose(pixel, expected(check), rtol=1e-6, atol=1e-3, equal_nan=True)
    ]
    assert not wrong, "\n".join(wrong)


def test_no_write_to_a_vector_or_matrix_has_a_run_time_index():
    """Direct3D's older compiler refuses those in a loop."""
    source = (Path(__file__).parent / "constructs" / "lanes.metal").read_text()
    wgsl = MantisDiff(shader=OPENING + source + CLOSING).wgsl
    targets = re.findall(r"^ *(\S+) [-+*/]?= ", wgsl, re.MULTILINE)
    assert {t for t in targets if re.search(r"\[\D", t)} == {"list[i]"}
