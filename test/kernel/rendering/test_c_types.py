import subprocess
import sys

CHECK = """
from wgpu.backends.wgpu_native._ffi import ffi
from mantis_diff.rendering.c_types import parse_types_quickly
texts, parse = [], ffi._parser._parse
ffi._parser._parse = lambda text: (texts.append(len(ffi._parser._declarations)), parse(text))[1]
parse_types_quickly()
extent = ffi.new("WGPUExtent3D[2]")
print(ffi.sizeof(extent), texts[-1] < 5, len(ffi._parser._declarations) > 100)
"""


def test_the_private_names_that_speed_up_the_start_are_still_there():
    printed = subprocess.check_output([sys.executable, "-c", CHECK], text=True)
    assert printed == "24 True True\n"  # Two extents of three 32-bit numbers.
