"""The renderer's process. wgpu can abort on a bad shader, so it never runs in the user's kernel."""

import json
import os
import threading
from typing import IO, Any

from .inbox import Inbox
from .pipe import write_message, write_packet

# Room for the deepest shader that src/shader/nesting.ts allows. A main thread may have only 1 MiB.
_STACK_BYTES = 64 * 2**20


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Moves the pipes of requests and answers away from the standard streams."""
    requests = open(os.dup(0), "rb", buffering=0)  # noqa: SIM115
    answers = open(os.dup(1), "wb", buffering=0)  # noqa: SIM115
    # On Windows, a thread that waits on stdin blocks any DLL that looks at stdin as it loads.
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    # Anything that a driver prints must go to stderr, and not into the packets.
    os.dup2(2, 1)
    return requests, answers


def _serve(inbox: Inbox, pipe: IO[bytes]) -> None:
    try:
        from .executor import Executor, Unfinished
        from .pipelines import CompileFailure

        executor = Executor()
    except Exception as error:
        return write_message(pipe, {"unavailable": f"{type(error).__name__}: {error}"})
    write_message(pipe, {"limits": executor.limits(), "adapter": executor.adapter})

    def render(plan: dict[str, Any], compile_only: bool) -> None:
        wanted = [] if compile_only else executor.resources.missing_images(plan)
        write_message(pipe, {"send": wanted})
        if not compile_only:
            executor.resources.prepare(plan, inbox)
        try:
            steps = executor.compile(plan)
        except CompileFailure as failure:
            return write_message(pipe, {"module": failure.module, "found": failure.found})
        write_message(pipe, {})
        if compile_only:
            return
        try:
            for band in executor.run(plan, steps):
                write_packet(pipe, band)
        except Unfinished:
            write_packet(pipe, b"")  # The kernel reports it, and ends this process.

    while True:
        with inbox.take(when_idle=executor.resources.free_spare) as packet:
            request = json.loads(bytes(packet))
        if "forget" in request:
            executor.resources.forget(request["forget"])
        else:
            render(request["plan"], request["compile_only"])


def _serve_and_exit(inbox: Inbox, pipe: IO[bytes]) -> None:
    try:
        _serve(inbox, pipe)
    except Exception as error:
        # The device may be in any state, so exit. The kernel reports the error and starts a new
        # process.
        os.write(2, f"{type(error).__name__}: {error}\n".encode())
    finally:
        os._exit(1)


def main() -> None:
    requests, answers = _take_pipes()
    inbox = Inbox()
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=_serve_and_exit, args=(inbox, answers), daemon=True).start()
    inbox.listen(requests)
