import json
import multiprocessing
import os
import signal
import threading
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from PIL import Image as PIL
from skimage.metrics import peak_signal_noise_ratio

from formulas import noise
from image_makers import Tensor
from mantis_diff import Image, ImageError, MantisWarning, compare, compare_many
from mantis_diff.cli import main
from mantis_diff.parallel import local_cores


@pytest.fixture
def pairs(tmp_path, monkeypatch):
    """Relative paths, from a folder that no worker started in."""
    monkeypatch.chdir(tmp_path)
    for seed, side in enumerate("ab"):
        Path(side).mkdir()
        for frame in range(12):
            PIL.fromarray(noise([seed, frame], "uint8", (9, 13, 3))).save(f"{side}/{frame}.png")
    return [(f"a/{frame}.png", f"b/{frame}.png") for frame in range(12)]


def serial(pairs):
    return [{"a": a, "b": b, **compare(a, b).as_dict(), "error": None} for a, b in pairs]


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        yield client


def test_rows_come_in_order_and_suit_pandas(pairs):
    expected = [peak_signal_noise_ratio(*(np.array(PIL.open(x)) for x in pair)) for pair in pairs]
    frame = pd.DataFrame(compare_many(pairs, metrics=["smape"]))
    assert frame["b"].tolist() == [b for _, b in pairs]
    assert frame["psnr"].tolist() == pytest.approx(expected)
    assert frame["smape"].gt(0).all()


def test_a_bad_pair_is_an_error_row(pairs):
    bad = [("a/0.png", "gone.png"), ("a/0.png", np.zeros((2, 2))), "ab", None, (None, None)]
    *errors, last = compare_many([*bad, pairs[0]])
    texts = ["no such file", "sizes differ", "not a pair", "not a pair", "A is missing"]
    assert all(text in row["error"] for text, row in zip(texts, errors, strict=True))
    assert [last] == serial(pairs[:1])


def test_a_bad_option_is_raised_once(pairs):
    with pytest.raises(ImageError, match=r"metrics=.* is not valid"):
        compare_many(pairs, metrics=["sim"])
    with pytest.raises(TypeError, match="treshold"):
        compare_many(pairs, treshold=1)


@pytest.mark.parametrize("executor", [None, ThreadPoolExecutor(2)], ids=["default", "given"])
def test_only_a_few_pairs_are_held_at_once(executor):
    made, alive = [], []

    def frames():
        for _ in range(300):
            image = Image(np.zeros((8, 8)))
            made.append(weakref.ref(image))
            alive.append(sum(reference() is not None for reference in made))
            yield image, image

    assert len(compare_many(frames(), executor=executor)) == 300
    assert max(alive) <= 3 * local_cores() + 3


@pytest.mark.filterwarnings("ignore:B looks like floats")
def test_a_generator_may_reuse_its_buffer():
    black, buffer = np.zeros((2, 200, 200))

    def frames():
        for level in range(30):
            buffer[:] = level
            yield black, buffer

    assert [row["max_abs"] for row in compare_many(frames())] == list(range(30))


class Fatal:
    """An image that kills the first process to read it."""

    def __init__(self, marker):
        self.marker = marker

    def __array__(self, dtype=None, copy=None):
        if not self.marker.exists():
            self.marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return np.zeros((2, 2))


def test_a_process_pool_works_and_its_death_keeps_the_rows_so_far(pairs, tmp_path):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rows = compare_many([*pairs, (Fatal(tmp_path / "killed"),) * 2, *pairs], executor=pool)
    assert rows[:12] == serial(pairs)
    assert ["BrokenProcessPool" in row["error"] for row in rows[12:]] == [True] * 13


def test_dask_equals_serial(pairs, client):
    assert compare_many(pairs, executor=client.get_executor()) == serial(pairs)
    assert compare_many(pairs, executor=client) == serial(pairs)


def test_the_command_runs_on_a_scheduler(pairs, client, capsys):
    assert main(["a", "b", "--json"]) == 1
    local = json.loads(capsys.readouterr().out)
    assert main(["a", "b", "--json", "-o", "out", "--scheduler", client.scheduler.address]) == 1
    assert json.loads(capsys.readouterr().out) == local
    assert len(os.listdir("out")) == 12


def test_dask_equals_serial_with_a_worker_killed_midway(pairs, client, tmp_path):
    fatal = (Fatal(tmp_path / "killed"), np.zeros((2, 2)))
    rows = compare_many([*pairs, fatal, *pairs], executor=client.get_executor())
    assert (tmp_path / "killed").exists()
    assert rows.pop(12)["identical"]
    assert rows == serial(pairs) * 2


def test_a_loader_may_reuse_its_tensor():
    class Loader:
        def __iter__(self):
            frame = Tensor(np.zeros((2, 2)))
            frame.values[:] = 0.5
            yield np.zeros((2, 2)), frame
            frame.values[:] = 0
            loaded.set()

    loaded = threading.Event()
    with ThreadPoolExecutor(1) as late:
        late.submit(loaded.wait, 60)
        rows = compare_many(Loader(), executor=late)
    assert [row["max_abs"] for row in rows] == [0.5]


def test_a_count_is_not_an_executor():
    with pytest.raises(ImageError, match="executor=4 is not valid"):
        compare_many([], executor=4)


def test_warnings_come_back_from_dask(client, tmp_path, capsys):
    path = str(tmp_path / "floats.npy")
    np.save(path, np.arange(256.0).reshape(16, 16))
    with pytest.warns(MantisWarning, match="data_range=255"):
        compare_many([(path, path)], executor=client)
    assert main([path, path, "--scheduler", client.scheduler.address]) == 0
    assert "warning: A and B look like floats in 0..255" in capsys.readouterr().err
