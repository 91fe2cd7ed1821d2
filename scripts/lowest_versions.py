"""Prints pip requirements: each dependency at its lower bound, and what the kernel's tests need."""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from packaging.requirements import Requirement

# The kernel's tests use none of these, and they are slow to install.
TOOLS = {"build", "import-linter", "jupyterlab", "marimo", "mypy", "notebook", "ruff", "voila"}

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


def at_lower_bound(requirement: Requirement) -> str:
    bounds = [one.version for one in requirement.specifier if one.operator == ">="]
    if not bounds:
        sys.exit(f'"{requirement}" in pyproject.toml has no lower bound. Give it one with ">=".')
    requirement.specifier &= f"=={bounds[0]}"
    return str(requirement)


def group(name: str) -> Iterator[Requirement]:
    for entry in PROJECT["dependency-groups"][name]:
        yield from [Requirement(entry)] if isinstance(entry, str) else group(entry["include-group"])


def main() -> None:
    extras = PROJECT["project"]["optional-dependencies"].values()
    promised = [
        Requirement(text)
        for texts in (PROJECT["project"]["dependencies"], *extras)
        for text in texts
    ]
    left_out = TOOLS | {requirement.name for requirement in promised}
    print(*map(at_lower_bound, promised), sep="\n")
    print(*(one for one in group("dev") if one.name not in left_out), sep="\n")
    print("ipykernel")  # It normally comes with JupyterLab, which is left out here.


if __name__ == "__main__":
    main()
