"""The command line's flags."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..batch.limits import LIMIT_KEYWORDS
from ..measuring.registry import definition_of, optional_names
from .metric_flags import add_measuring_flags, named_limit
from .reading_flags import add_reading_flags, with_range_joined

_DESCRIPTION = "Compare two images, or two folders of them. A is the reference, B the test."
_EPILOG = "Exit status: 0 within the limits, 1 beyond them (unequal sizes included), 2 on error."


class _Version(argparse.Action):
    """Prints the version. argparse's own action would need it to be looked up at every start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        print(parser.prog, sys.modules["mantis_diff"].__version__)
        parser.exit()


class _Info(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from .info import info

        print(info())
        parser.exit()


def number(text: str) -> float:
    """Parses a number or a fraction. Thresholds are often multiples of 1/255."""
    top, slash, bottom = text.partition("/")
    if slash and not float(bottom):
        raise ValueError(text)
    return float(top) / float(bottom) if slash else float(top)


def path(text: str) -> Path:
    """Rejects an empty path, so that an unset shell variable does not mean the working folder."""
    if not text:
        raise ValueError(text)
    return Path(text)


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "mantis-diff",
        usage="%(prog)s A B [options]",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        allow_abbrev=False,
    )
    add = parser.add_argument
    for side in "ab":
        # These are checked below, because --metrics may have consumed them.
        add(side, metavar=side.upper(), type=path, help="an image or a folder").required = False
    add(
        "--metrics",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help=f"also measure any of {', '.join(optional_names())}",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    add("--version", action=_Version, nargs=0, help="show the version and exit")
    add("--info", action=_Info, nargs=0, help="show the versions and the GPU adapter, and exit")

    add = parser.add_argument_group(
        "limits", "Without any limit, the images must be identical."
    ).add_argument
    add(
        "--threshold",
        type=number,
        default=0,
        metavar="T",
        help="a pixel differs if a channel is off by more than T, as in 0.01 or 2/255",
    )
    add("--max-differing", type=int, metavar="N", help="how many pixels may differ")
    for keyword, name in reversed(LIMIT_KEYWORDS.items()):
        metric = definition_of(name)
        worst = "lowest" if metric.higher_is_better else "highest"
        add(
            f"--{keyword.replace('_', '-')}",
            type=float,
            metavar=metric.unit.upper() or metric.title[0],
            help=f"the {worst} {metric.title} that passes",
        )
    add(
        "--limit",
        type=named_limit,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="the worst value of any metric that passes, as in ms_ssim=0.98; may be repeated",
    )
    add("--mask", type=path, metavar="FILE", help="an image that is black where pixels are ignored")

    add_reading_flags(parser)
    add_measuring_flags(parser)

    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        type=path,
        metavar="PATH",
        help="write the viewer as one .html page, or the diff as .png, .exr or .tif; "
        "for folders, any other name is a folder of the failures' diffs",
    )
    add("--json", action="store_true", help="print the results as JSON")
    add("--csv", type=path, metavar="FILE", help="write a row for each pair")
    add(
        "--report",
        type=path,
        metavar="FILE",
        help="write an HTML report, with pictures and the viewer",
    )
    add(
        "--no-explain",
        dest="explains",
        action="store_false",
        help="do not look for the causes of failures, which takes longer than comparing",
    )

    picture = parser.add_argument_group("the diff", "These never change a metric.")
    add = picture.add_mutually_exclusive_group().add_argument
    add("--preset", metavar="NAME", help="the default is rgb-diff")
    add("--shader", type=path, metavar="FILE", help="a file of WGSL or Metal")
    picture.add_argument("--scale", type=float, metavar="S", help="the shader's uni.scale")

    arguments = parser.parse_args(with_range_joined(sys.argv[1:] if argv is None else argv))
    # In `--metrics ssim flip a.png b.png`, argparse also reads the files as metrics.
    if arguments.a is None and len(arguments.metrics) > 2 and all(arguments.metrics):
        *arguments.metrics, a, b = arguments.metrics
        arguments.a, arguments.b = Path(a), Path(b)
    if arguments.b is None:
        parser.error(f"the following arguments are required: {'B' if arguments.a else 'A, B'}")
    arguments.metrics = [x for names in arguments.metrics for x in names.lower().split(",") if x]
    return arguments
