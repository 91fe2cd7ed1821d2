"""A run's warnings, on standard error."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..batch.results import skipped_sentence
from ..batch.verdicts import Verdict
from .console import complain
from .reading_flags import flags_for

_MOST_NAMES_A_LINE = 20


class WarningLog:
    """Prints each warning once, for the first pair that has it.

    The other pairs that have it are listed at the end.
    """

    def __init__(self, *, has_names: bool) -> None:
        self._has_names = has_names
        self._names: dict[str, list[str]] = {}

    def add(self, verdict: Verdict) -> None:
        for warning in verdict.warnings:
            names = self._names.setdefault(warning, [])
            names.append(verdict.name)
            if len(names) == 1:
                subject = f"{verdict.name}: " if self._has_names else ""
                complain(f"warning: {subject}{warning}{flags_for(warning)}")

    def finish(self) -> None:
        for first, *others in self._names.values():
            if others:
                hidden = len(others) - _MOST_NAMES_A_LINE
                names = ", ".join(others[:_MOST_NAMES_A_LINE])
                more = f" and {hidden} more" if hidden > 0 else ""
                complain(f"warning: the warning about {first} also applies to {names}{more}.")


def tell_of_skipped(paths: Sequence[str]) -> None:
    """Lists the skipped files, rarest suffix first.

    Otherwise a thousand logs could hide one image in an unknown format.
    """
    if paths:
        counts = Counter(Path(path).suffix.lower() for path in paths)
        by_rarity = sorted(paths, key=lambda path: counts[Path(path).suffix.lower()])
        hidden = len(paths) - _MOST_NAMES_A_LINE
        more = f" and {hidden} more, which --json and --report list" if hidden > 0 else ""
        complain(f"{skipped_sentence(paths)}: {', '.join(by_rarity[:_MOST_NAMES_A_LINE])}{more}.")
