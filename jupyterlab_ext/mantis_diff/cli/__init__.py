"""The `mantis-diff` command."""

import os
import signal
import sys
import threading
import time
from collections.abc import Sequence

from ..errors import MantisError
from .console import complain

_EXIT_STATUS = {"passed": 0, "failed": 1, "error": 2}
_INTERRUPTED = 130
_SECONDS_TO_FINISH = 3


def _leave_stuck_work() -> None:
    """Exits at once if a thread does not finish soon.

    Python would wait for it at exit, even if its shader never ends.
    """
    busy = [t for t in threading.enumerate() if not t.daemon and t is not threading.main_thread()]
    deadline = time.monotonic() + _SECONDS_TO_FINISH
    for thread in busy:
        thread.join(max(0, deadline - time.monotonic()))
    if any(thread.is_alive() for thread in busy):
        os._exit(_INTERRUPTED)


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command. Returns 0 within the limits, 1 beyond them, and 2 on error."""
    if "numpy" not in sys.modules:
        # Starting OpenBLAS's threads takes more time than they would save.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from .arguments import parse

        arguments = parse(argv)
        from .run import run

        return _EXIT_STATUS[run(arguments)]
    except KeyboardInterrupt:
        complain("interrupted.")
        if argv is None:  # This runs as a program, so it may end the process.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            _leave_stuck_work()
        return _INTERRUPTED
    except MantisError as error:
        complain(str(error))
    except Exception as error:  # Python would exit with 1, which means that the images differ.
        complain(f"{type(error).__name__}: {error}")
    return _EXIT_STATUS["error"]
