"""A program written against a release keeps working. Never edit a release's folder to pass."""

import json
from pathlib import Path

import pytest
from surface import surface

from manual import assert_python_blocks_run, assert_whole_shaders_draw, pages_with

HERE = Path(__file__).parent
PAGES = sorted(HERE.glob("*/*.md"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module")
def now():
    return surface()


@pytest.fixture(params=sorted(HERE.glob("*/surface.json")), ids=lambda file: file.parent.name)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


@pages_with("python", PAGES)
def test_the_manuals_python_runs_unchanged(page, shell, capsys):
    assert_python_blocks_run(page, shell, capsys)


@pages_with("wgsl|metal|cpp", PAGES)
def test_the_manuals_shaders_draw_unchanged(page, samples):
    assert_whole_shaders_draw(page, samples)


@pytest.mark.parametrize("part", ["names", "flags"])
def test_no_name_is_gone(released, now, part):
    assert set(released[part]) - set(now[part]) == set()


@pytest.mark.parametrize("part", ["members", "bases", "presets"])
def test_no_class_or_preset_has_lost_anything(released, now, part):
    assert set(released[part]) - set(now[part]) == set()
    lost = {name: set(had) - set(now[part][name]) for name, had in released[part].items()}
    assert {name: names for name, names in lost.items() if names} == {}


def test_traits_keep_their_defaults(released, now):
    assert {name: now["traits"].get(name, "gone") for name in released["traits"]} == released[
        "traits"
    ]


def broken_calls(old, new):
    """The parameters for which a call that was right is now wrong, or means something else."""
    by_name = {name: (index, kind, default) for index, (name, kind, default) in enumerate(new)}
    kinds = {kind for _, kind, _ in new}
    for index, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            is_kept = kind in kinds
        elif name in by_name:
            new_index, new_kind, new_default = by_name[name]
            is_kept = (
                new_kind in (kind, "POSITIONAL_OR_KEYWORD")
                and (kind not in POSITIONAL or new_index == index)
                and default in (None, new_default)
            )
        else:
            is_kept = False
        if not is_kept:
            yield name
    had = {name for name, _, _ in old}
    for name, kind, default in new:
        if name not in had and default is None and not kind.startswith("VAR_"):
            yield name


def test_every_call_is_still_taken(released, now):
    broken = {
        name: list(broken_calls(old, now["signatures"].get(name, [])))
        for name, old in released["signatures"].items()
    }
    assert {name: parameters for name, parameters in broken.items() if parameters} == {}
