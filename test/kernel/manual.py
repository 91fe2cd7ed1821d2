"""Runs the code in a page of the manual."""

import re

import pytest

from mantis_diff import render


def blocks(page, languages):
    return re.findall(rf"^```(?:{languages})\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(languages, pages):
    pages = [page for page in pages if blocks(page, languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def assert_python_blocks_run(page, shell, capsys):
    for code in blocks(page, "python"):
        shell.run_cell(code).raise_error()
    assert "ShaderError" not in capsys.readouterr().err


def assert_whole_shaders_draw(page, samples):
    for shader in blocks(page, "wgsl|metal|cpp"):
        if re.search(r"\b(main|fragmentMesh)\(.*\).*\s*\{|^fragment ", shader, re.M):
            assert render(samples / "reference.exr", samples / "4spp.exr", shader=shader).any()
