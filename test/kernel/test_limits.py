"""Each stated limit is refused within a cap on memory and CPU time that obeying it would break."""

import subprocess
import sys

import pytest

PRELUDE = """
import io, json, resource, struct, sys, zipfile, zlib
import numpy as np
from mantis_diff import *

def vast(side):
    return np.broadcast_to(np.uint8(0), (side, side, 3))

def png_header(side):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 16, 6, 0, 0, 0)
    data = b"IDAT" + zlib.compress(bytes(100))
    return b"\\x89PNG\\r\\n\\x1a\\n" + b"".join(map(chunk, (header, data, b"IEND")))

def project_claiming(side):
    MantisDiff(np.zeros((2, 2))).save("small.mantis")
    with zipfile.ZipFile("small.mantis") as old, zipfile.ZipFile("big.mantis", "w") as new:
        manifest = json.loads(old.read("manifest.json"))
        for member, entry in manifest["pixels"].items():
            entry.update(width=side, height=side)
            new.writestr(member, old.read(member))
        new.writestr("manifest.json", json.dumps(manifest))
    return "big.mantis"

def metal(expression, before=""):
    return f"{before}\\nfragment half4 main() {{ return half4({expression}); }}"

doubling = "#define M0 1\\n" + "".join(f"#define M{n + 1} M{n}+M{n}\\n" for n in range(40))
resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
try:
    exec(sys.argv[1])
except Exception as error:
    print(type(error).__name__, error)
"""


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("Image(png_header(60000))", "ImageError", "60000 x 60000"),
        ("Image(vast(70000))", "ImageError", "70000 x 70000"),
        ("MantisDiff.open(project_claiming(60000))", "MantisError", "60000 x 60000"),
        ("render(size=(50000, 50000))", "RenderError", "50000 x 50000"),
        ("render(*[np.zeros((1, 40000))] * 2, preset='ssim')", "RenderError", "40000 x 1"),
        ("render(shader='/' * 200_000_000)", "TraitError", "at most 1000000 characters"),
        ("render(shader=metal('M40', doubling))", "ShaderError", "macro"),
        ("render(shader=metal('(' * 10**5 + '1' + ')' * 10**5))", "ShaderError", "nest"),
    ],
)
def test_a_limit_is_refused_under_a_cap(tmp_path, call, error, words):
    command = [sys.executable, "-c", PRELUDE, call]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout.partition(" ")[0]) == (0, error), done
    assert words in done.stdout
