"""Calls the TypeScript planner (src/plan/kernel.ts), which runs in QuickJS."""

import json
import os
import threading
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import MantisError, RenderError, ShaderError

_BUNDLE = Path(__file__).with_name("planner.generated.js")
_STACK_BYTES = 6 * 2**20

_lock = threading.Lock()
# One engine for each process id. An engine's thread does not survive a fork, and no other thread
# may free the engine.
_engines: dict[int, Any] = {}


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _engine() -> Any:
    with _lock:
        if os.getpid() not in _engines:
            import quickjs

            if not _BUNDLE.exists():
                raise MantisError("This copy of mantis_diff is not built. Run `npm run setup`.")
            code = (
                _BUNDLE.read_text("utf-8") + "\nfunction call(n, a) { return planner.call(n, a) }"
            )
            engine = quickjs.Function("call", code, own_executor=True)
            engine.set_max_stack_size(_STACK_BYTES)
            _engines[os.getpid()] = engine
        return _engines[os.getpid()]


def shader_error(diagnostic: dict[str, Any], source: str) -> ShaderError:
    """The error for a diagnostic, quoting the line of `source` that it points at."""
    line, column = diagnostic["line"], diagnostic["column"]
    text = "".join(source.splitlines()[line - 1 : line]).replace("\t", " ")
    start = max(0, column - 80)
    excerpt = f"    {text[start : start + 120]}\n    {' ' * (column - 1 - start)}^"
    return ShaderError(diagnostic["message"], line, column, excerpt if text.strip() else "")


def call(function: str, *args: Any, source: str = "") -> Any:
    """Calls one of the planner's functions. `source` is the shader that an error would quote."""
    answer = json.loads(_engine()(function, json.dumps(args, allow_nan=False), run_gc=False))
    if "diagnostic" in answer:
        raise shader_error(answer["diagnostic"], source)
    if "limit" in answer:
        raise RenderError(answer["limit"])
    return answer.get("result")


@cache
def constant(name: str) -> Any:
    return call("constants")[name]
