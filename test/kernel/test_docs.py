"""The manual's code runs, and its links lead somewhere."""

import re

import pytest

import mantis_diff
from conftest import ROOT
from manual import assert_python_blocks_run, assert_whole_shaders_draw, pages_with

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


@pages_with("python", PAGES)
def test_python_blocks_run_in_order(page, shell, capsys):
    assert_python_blocks_run(page, shell, capsys)


@pages_with("wgsl|metal|cpp", PAGES)
def test_whole_shaders_draw(page, samples):
    assert_whole_shaders_draw(page, samples)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(`+).*?\1", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", prose):
        assert anchor in anchors_of(page.parent / (target or page.name))


def test_the_api_page_lists_every_public_name():
    text = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in mantis_diff.__all__ if f"`{name}`" not in text] == []
