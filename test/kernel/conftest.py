import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from mantis_diff import RenderError
from mantis_diff.measuring.windows import rendered
from mantis_diff.rendering import planner, routes
from mantis_diff.rendering.renderer import renderer

ROOT = Path(__file__).parents[2]


# With these, wgpu finds no adapter on any system.
NO_DRIVER = {"WGPU_BACKEND_TYPE": "Vulkan", "VK_ICD_FILENAMES": "none", "VK_DRIVER_FILES": "none"}
ON_EXECUTORS = [pytest.param(name, marks=pytest.mark.adapter) for name in ("wgpu", "chromium")]


def pytest_addoption(parser):
    parser.addoption("--no-driver", action="store_true", help="hide the GPU drivers from wgpu")


def pytest_configure(config):
    config.addinivalue_line("markers", "adapter: it tests what a GPU adapter computes")
    if config.getoption("--no-driver", default=False):
        os.environ.update(NO_DRIVER)


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("MANTIS_DIFF_CORPUS"):
        pytest.skip("MANTIS_DIFF_CORPUS does not name a folder of public test images")
    return Path(os.environ["MANTIS_DIFF_CORPUS"])


@pytest.fixture(scope="session")
def samples():
    return ROOT / "examples" / "notebooks" / "images"


@pytest.fixture
def shell(tmp_path, monkeypatch, samples):
    """IPython, in a copy of the folder of sample images."""
    from IPython.core.interactiveshell import InteractiveShell

    from mantis_diff.widget import magic

    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "page"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    shell = InteractiveShell.instance(user_ns={})
    magic.register()
    yield shell
    InteractiveShell.clear_instance()


@pytest.fixture(scope="session")
def run_in_chromium(tmp_path_factory):
    """`KernelRenderer.run`, but on src/gpu in a real Chromium."""
    folder = tmp_path_factory.mktemp("chromium")
    command = ["node", ROOT / "test" / "harness" / "chromium-executor.mjs", folder]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as bridge:

        def run(job, images, timeout, compile_only=False):
            files = {folder / image.id: image.pixels for image in images if image}
            for file, pixels in files.items():
                pixels.tofile(file)
            print(json.dumps(job), file=bridge.stdin, flush=True)
            answer = json.loads(bridge.stdout.readline())
            for file in files:
                file.unlink()
            if "diagnostic" in answer:
                raise planner.shader_error(answer["diagnostic"], job["settings"]["shader"])
            if "output" not in answer:
                raise RenderError(answer.get("failure", answer))
            output = answer["output"]
            shape = output["height"], output["width"], output["channels"]
            return np.fromfile(folder / "frame", output["dtype"]).reshape(shape)

        yield run


@pytest.fixture
def on_adapter(monkeypatch):
    """SSIM, FLIP and the default diff go to the renderer, as they do where there is a real GPU."""
    monkeypatch.setattr(routes, "prefers_numpy", lambda *_: False)
    monkeypatch.setattr(rendered, "prefers_adapter", lambda *_: True)


@pytest.fixture(params=ON_EXECUTORS)
def executor(request, monkeypatch, on_adapter):
    """Runs the test twice: all that it renders goes to wgpu, then to the browser's executor."""
    return _use_executor(request, monkeypatch)


def _use_executor(request, monkeypatch):
    if request.param == "chromium":
        monkeypatch.setattr(renderer, "run", request.getfixturevalue("run_in_chromium"))
    else:
        renderer.adapter_name()  # With no adapter, NumPy must not stand in unnoticed.
    return request.param


@pytest.fixture(params=["numpy", *ON_EXECUTORS])
def route(request, monkeypatch):
    """Runs the test on each way to SSIM and FLIP."""
    monkeypatch.setattr(rendered, "prefers_adapter", lambda *_: request.param != "numpy")
    return "numpy" if request.param == "numpy" else _use_executor(request, monkeypatch)
