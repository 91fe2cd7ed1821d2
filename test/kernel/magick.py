"""ImageMagick, as a writer of test files and a second reader of them."""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

import numpy as np


@cache
def _program():
    """Other programs are called convert too, on Windows for one."""
    for name in ("magick", "convert"):
        for folder in os.get_exec_path():
            path = shutil.which(name, path=folder)
            answer = path and subprocess.run([path, "-version"], capture_output=True).stdout
            if answer and b"Version: ImageMagick" in answer:
                return path
    raise RuntimeError("These tests need ImageMagick. `npm run setup` installs it.")


def _run(*arguments, input=None):
    command = [_program(), *map(str, arguments)]
    one_thread = os.environ | {"MAGICK_THREAD_LIMIT": "1"}
    done = subprocess.run(command, input=input, capture_output=True, env=one_thread)
    assert done.returncode == 0, done.stderr
    return done.stdout


def magick_write(path: Path, coder, pictures, options=""):
    """`pictures` is one or more H x W x 4 arrays of uint16."""
    height, width = pictures.shape[-3:-1]
    source = ["-size", f"{width}x{height}", "-depth", 16, "-endian", "msb", "rgba:-", "+endian"]
    _run(*source, *options.split(), f"{coder}:{path}", input=pictures.astype(">u2").tobytes())
    return path


def magick_read(path, options=""):
    """Every sample as RGBA in 0..1, in one row of pixels."""
    output = ["-auto-orient", "-alpha", "set", "-depth", 16, "-endian", "msb", "rgba:-"]
    return np.frombuffer(_run(path, *options.split(), *output), ">u2").reshape(-1, 4) / 65535
