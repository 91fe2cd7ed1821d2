"""The kernel's renderer.

It starts its process on first use, and again after a crash or time-out.
"""

import atexit
import os
import queue
import threading
import time
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from ..errors import NoRendererError, RenderError, ShaderError
from ..images.raster import Pixels, Raster
from . import planner
from .deadline import Deadline, TimedOut
from .drivers import ADAPTER_VARIABLE, remedy
from .pipe import read_packet_into, write_message, write_packet
from .process import RendererProcess

DEFAULT_TIMEOUT = 60.0
# A failed search for an adapter is not repeated for this long.
_SECONDS_BETWEEN_SEARCHES = 20

Job = dict[str, Any]


def _no_adapter(cause: str) -> NoRendererError:
    chosen = os.environ.get(ADAPTER_VARIABLE)
    advice = f"{ADAPTER_VARIABLE} asks for {chosen!r}: correct it, or unset it."
    return NoRendererError(
        f"The kernel has no GPU adapter to run a shader on. {advice if chosen else remedy()} "
        f"({cause})"
    )


class _Unfinished(RenderError):
    """The GPU dropped some of the job, and may drop more until its process is replaced."""


class _Stale(Exception):
    """The process had died before it received the job, so the job can be tried again."""


class KernelRenderer:
    def __init__(self) -> None:
        self._process: RendererProcess | None = None
        self._failed_search: tuple[float, str] | None = None
        self._reset_threads()

    def _reset_threads(self) -> None:
        self._lock = threading.Lock()
        self._watched: set[str] = set()
        self._dropped: queue.SimpleQueue[str] | None = None

    def disown(self) -> None:
        """Lets go of the process after a fork.

        It belongs to the parent, and closing these pipes lets it notice when the parent exits.
        """
        if self._process:
            self._process.close_pipes()
        self._process = None
        self._reset_threads()

    def stop(self) -> str:
        process, self._process = self._process, None
        return process.stop() if process else ""

    def adapter(self) -> dict[str, Any]:
        """The adapter's `name`, `is_software` and `limits`, and the names of the `others`.

        Once the process has started, this does not wait for a running render.
        """
        process = self._process
        if not (process and "adapter" in process.greeting):
            with self._session(Deadline(DEFAULT_TIMEOUT)) as process:
                pass
        return {**process.greeting["adapter"], "limits": process.greeting["limits"]}

    def adapter_name(self) -> str:
        return str(self.adapter()["name"])

    def run(
        self, job: Job, images: Iterable[Raster | None], timeout: float, compile_only: bool = False
    ) -> Pixels:
        """Runs a job of src/plan/job.ts on the images that it describes."""
        by_id = {image.id: image for image in images if image}
        while True:
            deadline = Deadline(timeout)
            with suppress(_Stale), self._session(deadline) as process:
                return self._run_job(process, deadline, job, by_id, compile_only)

    @contextmanager
    def _session(self, deadline: Deadline) -> Iterator[RendererProcess]:
        """Yields a running process, which no other thread can use meanwhile."""
        deadline.acquire(self._lock)
        try:
            process = self._process or self._start()
            try:
                self._greet(process, deadline)
                yield process
            except (TimedOut, _Unfinished) as error:
                self.stop()
                raise RenderError(*error.args) from None
            except (ShaderError, RenderError):
                raise
            except (EOFError, OSError):
                raise RenderError(
                    f"The renderer's process died ({self.stop()}). The next call starts a new one; "
                    "if this repeats, simplify the shader or use smaller images."
                ) from None
            except BaseException:
                self.stop()  # An interrupted exchange leaves half a message in the pipes.
                raise
        finally:
            self._lock.release()

    def _start(self) -> RendererProcess:
        if self._failed_search and time.monotonic() < self._failed_search[0]:
            raise _no_adapter(self._failed_search[1])
        try:
            self._process = RendererProcess()
        except OSError as error:
            raise NoRendererError(
                f"The renderer's process cannot start ({error}). "
                "Free some memory, or end other processes."
            ) from None
        return self._process

    def _greet(self, process: RendererProcess, deadline: Deadline) -> None:
        if process.greeting:
            return
        process.greeting = deadline.wait_for(process.read_message, process.kill)
        if cause := process.greeting.get("unavailable"):
            cause = " ".join(cause.split())[:160]
            self._failed_search = (time.monotonic() + _SECONDS_BETWEEN_SEARCHES, cause)
            raise _no_adapter(cause)

    def _run_job(
        self,
        process: RendererProcess,
        deadline: Deadline,
        job: Job,
        images: dict[str, Raster],
        compile_only: bool,
    ) -> Pixels:
        shader = job.get("settings", {}).get("shader", "")
        # A real GPU decodes so fast that a second pipeline would cost more than it saves.
        if process.greeting["adapter"]["is_software"] and not images.keys() <= self._watched:
            job = job | {"hasNewImage": True}
        plan = planner.call("planJob", job, process.greeting["limits"], source=shader)
        for image in images.values():
            self._forget_when_freed(image)

        def exchange() -> Pixels | dict[str, Any]:
            self._send(process, {"plan": plan, "compile_only": compile_only}, images)
            with deadline.compiling():
                failure: dict[str, Any] = process.read_message()
            return failure or (np.empty(0) if compile_only else _receive(process, plan["output"]))

        answer = deadline.wait_for(exchange, process.kill)
        if not isinstance(answer, dict):
            return answer
        module, found = answer["module"], answer["found"]
        if module != planner.constant("USER_MODULE"):
            raise RenderError(f"This adapter cannot run the {module} pass: {found['message']}")
        diagnostic = planner.call("diagnose", shader, plan["modules"][module], found)
        raise planner.shader_error(diagnostic, shader)

    def _send(
        self, process: RendererProcess, request: dict[str, Any], images: dict[str, Raster]
    ) -> None:
        try:
            write_message(process.requests, request)
            wanted = process.read_message()["send"]
        except (EOFError, OSError):
            if process.has_worked:
                raise _Stale from None
            raise
        process.has_worked = True
        for key, length in wanted:
            write_packet(process.requests, bytes_of(images[key].pixels), length)

    def _forget_when_freed(self, image: Raster) -> None:
        """Frees an image's textures when its pixels are freed.

        A thread does this, because a finalizer must not take a lock.
        """
        if self._dropped is None:
            self._dropped = queue.SimpleQueue()
            threading.Thread(target=self._forget, args=(self._dropped,), daemon=True).start()
        if image.id not in self._watched:
            self._watched.add(image.id)
            weakref.finalize(image.pixels, self._dropped.put, image.id).atexit = False

    def _forget(self, dropped: "queue.SimpleQueue[str]") -> None:
        while True:
            image = dropped.get()
            with self._lock, suppress(OSError, ValueError):
                self._watched.discard(image)
                if self._process:
                    write_message(self._process.requests, {"forget": image})


def bytes_of(pixels: Pixels) -> memoryview:
    return np.ascontiguousarray(pixels).reshape(-1).view(np.uint8).data


def _receive(process: RendererProcess, output: dict[str, Any]) -> Pixels:
    """Reads the `output` of a Plan. An empty packet means that the GPU did not finish."""
    result = np.empty((output["height"], output["width"], output["channels"]), output["dtype"])
    rest = bytes_of(result)
    while rest:
        length = read_packet_into(process.answers, rest)
        if not length:
            raise _Unfinished(planner.constant("UNFINISHED"))
        rest = rest[length:]
    return result


renderer = KernelRenderer()
atexit.register(renderer.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=renderer.disown)
