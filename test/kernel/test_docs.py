"""The manual's code runs, and its links lead somewhere."""

import re
import shutil

import pytest
from IPython.core.interactiveshell import InteractiveShell

from conftest import ROOT
from mantis_diff import render
from mantis_diff.widget import magic

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def blocks(page, languages):
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(languages):
    pages = [page for page in PAGES if blocks(page, languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def shell(tmp_path, monkeypatch, samples):
    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "page"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    shell = InteractiveShell.instance(user_ns={})
    magic.register()
    yield shell
    InteractiveShell.clear_instance()


@pages_with("python")
def test_python_blocks_run_in_order(page, shell, capsys):
    for code in blocks(page, "python"):
        shell.run_cell(code).raise_error()
    assert "ShaderError" not in capsys.readouterr().err


@pages_with("wgsl|metal|cpp")
def test_whole_shaders_draw(page, samples):
    for shader in blocks(page, "wgsl|metal|cpp"):
        if re.search(r"\b(main|fragmentMesh)\(.*\).*\s*\{", shader):
            assert render(samples / "reference.exr", samples / "4spp.exr", shader=shader).any()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(`+).*?\1", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
