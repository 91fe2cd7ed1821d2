"""Notebooks in a real kernel with no browser, as nbconvert and papermill run them."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from conftest import ROOT

EXAMPLES = ROOT / "examples" / "notebooks"


def printed(*sources):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook, allow_errors=True).execute()
    return ["".join(output.get("text", "") for output in cell.outputs) for cell in notebook.cells]


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.ipynb")))
def test_example_runs_under_nbconvert(tmp_path, name):
    folder = shutil.copytree(EXAMPLES, tmp_path / "notebooks")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to=notebook", "--inplace", name]
    subprocess.run(command, cwd=folder, check=True)
    cells = nbformat.read(folder / name, 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert "image/png" in str(outputs)
    assert not [output for output in outputs if output.get("name") == "stderr"]


def test_the_cell_magic_sets_the_shader_and_reports_errors():
    outputs = printed(
        "import mantis_diff\nw = mantis_diff.MantisDiff(size=(1, 1))",
        "%%mantis w\nfn main(frag: Fragment) -> vec4f {\n  return vec4f(1, 0, 0, 1);\n}",
        "print(w.capture().tolist(), w.preset)",
        "%%mantis w\n\nfn main(frag: Fragment) -> vec4f {\n  return nope;\n}",
        "print('nope' in w.shader)",
        "%%mantis v\nfn main() {}",
    )
    assert outputs[1:3] == ["", "[[[255, 0, 0, 255]]] None\n"]
    assert outputs[3].startswith("ShaderError: line 3, column 10")
    assert outputs[4] == "True\n"
    assert "'v' is not a MantisDiff" in outputs[5]


def test_running_a_cell_again_frees_the_widgets_that_it_showed():
    outputs = printed(
        "import weakref, numpy as np\nfrom mantis_diff import MantisDiff\nmade = []",
        "kept = MantisDiff(np.zeros((8, 8)))\nprint(end='')",
        "MantisDiff(np.zeros((8, 8)), scale=7)",
        *["w = MantisDiff(np.zeros((8, 8)))\nmade.append(weakref.ref(w.image_a))\nw"] * 50,
        "from ipywidgets import Widget\n"
        "states = [model['state'] for model in Widget.get_manager_state()['state'].values()]\n"
        "print(sum(ref() is not None for ref in made), kept.capture().shape,"
        " any(state.get('scale') == 7 for state in states))",
    )
    # IPython itself holds the last three results, as _, __ and ___.
    assert outputs[-1] == "3 (8, 8, 4) True\n"
