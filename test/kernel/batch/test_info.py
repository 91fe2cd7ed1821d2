"""`mantis-diff --info` says what shaders run on, and what to do if that is not a GPU."""

import os
import subprocess
import sys
from importlib.metadata import version

from mantis_diff.rendering.adapter import adapter_kind
from mantis_diff.rendering.renderer import renderer


def info(**variables):
    command = [sys.executable, "-m", "mantis_diff", "--info"]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_it_names_the_versions_and_the_adapter():
    printed = info()
    for name in ("mantis-diff", "numpy", "wgpu", "quickjs-ng"):
        assert f"{name}: {version(name)}\n" in printed
    assert f"Adapter: {renderer.adapter_name()}\n" in printed
    is_software = "(CPU)" in renderer.adapter_name()
    assert ("This is a software adapter" in printed) == is_software
    assert adapter_kind() == ("software" if is_software else "gpu")


def test_with_no_driver_it_says_what_to_install():
    printed = info(VK_ICD_FILENAMES=os.devnull, VK_DRIVER_FILES=os.devnull)
    assert "Adapter: none\n" in printed
    assert "apt install mesa-vulkan-drivers" in printed
    assert f"VK_DRIVER_FILES={os.devnull}" in printed


def test_a_choice_that_matches_no_adapter_is_named():
    assert "asks for 'Voodoo': correct it" in info(WGPUPY_WGPU_ADAPTER_NAME="Voodoo")
