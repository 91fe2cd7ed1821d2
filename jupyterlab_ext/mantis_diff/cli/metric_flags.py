"""The flags that set a limit on any metric, and those that say how to measure."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from ..errors import MantisError
from ..measuring.conventions import CONVENTIONS


def named_limit(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip().lower(), float(value)
    except ValueError:
        raise ArgumentTypeError(f"write NAME=VALUE, as in ms_ssim=0.98, not {text!r}") from None


def limits_in(arguments: Namespace) -> dict[str, float]:
    limits = dict(arguments.limit)
    if len(limits) < len(arguments.limit):
        raise MantisError("--limit names one metric twice. Give each metric one limit.")
    return limits


def add_measuring_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("how to measure").add_argument
    add(
        "--convention",
        default="stored",
        metavar="NAME",
        help=f"the values to measure: {', '.join(CONVENTIONS)}; the default is stored",
    )
    add("--border", type=int, default=0, metavar="N", help="cut N pixels from each side first")
    add("--tonemap", metavar="NAME", help="a tone curve for linear images, such as aces")


def measuring_options(arguments: Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("convention", "border", "tonemap")}
