"""The project's own scripts."""

import json
import os
import subprocess
import sys

import pytest

from conftest import ROOT


@pytest.mark.skipif(sys.platform == "win32", reason="It imitates Windows with a POSIX shell.")
def test_arguments_stay_whole_in_the_shell_that_windows_needs():
    words = ["My Documents/core", "pip>=25.1", "a&b", "(x86)", ""]
    script = f"""
        Object.defineProperty(process, 'platform', {{ value: 'win32' }});
        const {{ run }} = await import('./scripts/project.mjs');
        run('printf', ['%s|', ...{json.dumps(words)}]);
    """
    command = ["node", "--input-type=module", "--eval", script]
    env = os.environ | {"comspec": "/bin/sh"}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    assert (done.stdout.split("|")[:-1], done.stderr) == (words, "")
