"""The kernel's renderer: starts its process on first use, times it out, and starts it again."""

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
from .pipe import read_packet_into, write_message, write_packet
from .process import RendererProcess

DEFAULT_TIMEOUT = 60.0
# A failed search for an adapter is not repeated for this long.
_SECONDS_BETWEEN_SEARCHES = 20

Job = dict[str, Any]


def _no_adapter(cause: str) -> NoRendererError:
    return NoRendererError(
        "The kernel has no GPU adapter to run a shader on. Install a Vulkan driver; with no GPU, "
        "`sudo apt install mesa-vulkan-drivers` (or `conda install -c conda-forge mesalib`) gives "
        f"a software one. ({cause})"
    )


def _timed_out(timeout: float) -> RenderError:
    return RenderError(
        f"The render timed out after {timeout:g} s and was stopped. "
        "Look for a loop that never ends in the shader, or pass a longer timeout."
    )


class _Stale(Exception):
    """The process was found dead before it took the job, which is therefore not to blame."""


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
        """After a fork: the process stays the parent's, and must still see the parent go."""
        if self._process:
            self._process.close_pipes()
        self._process = None
        self._reset_threads()

    def stop(self) -> str:
        process, self._process = self._process, None
        return process.stop() if process else ""

    def adapter(self) -> dict[str, Any]:
        """Its `name`, and whether it `is_software`. A running process is not waited for."""
        process = self._process
        if not (process and "adapter" in process.greeting):
            with self._session(DEFAULT_TIMEOUT) as process:
                pass
        return dict(process.greeting["adapter"])

    def adapter_name(self) -> str:
        return str(self.adapter()["name"])

    def run(
        self, job: Job, images: Iterable[Raster | None], timeout: float, compile_only: bool = False
    ) -> Pixels:
        """Runs a job of src/plan/job.ts on the images that it describes."""
        by_id = {image.id: image for image in images if image}
        while True:
            with suppress(_Stale), self._session(timeout) as process:
                return self._exchange(process, job, by_id, compile_only)

    @contextmanager
    def _session(self, timeout: float) -> Iterator[RendererProcess]:
        """Sole use of a running process, which is killed at the deadline."""
        deadline = time.monotonic() + timeout
        if not self._lock.acquire(timeout=timeout):
            raise RenderError(
                f"The render timed out after {timeout:g} s behind another thread's render. "
                "Pass a longer timeout."
            )
        try:
            process = self._process or self._start()
            watchdog = threading.Timer(deadline - time.monotonic(), process.kill)
            watchdog.daemon = True
            try:
                watchdog.start()
                self._greet(process)
                yield process
            except (ShaderError, RenderError):
                raise
            except (EOFError, OSError):
                cause = self.stop()
                if time.monotonic() >= deadline:
                    raise _timed_out(timeout) from None
                raise RenderError(
                    f"The renderer's process died ({cause}). The next call starts a new one; "
                    "if this repeats, simplify the shader or use smaller images."
                ) from None
            except BaseException:
                self.stop()  # Interrupted in mid-exchange: the pipes hold half a message.
                raise
            finally:
                watchdog.cancel()
        finally:
            self._lock.release()

    def _start(self) -> RendererProcess:
        if self._failed_search and time.monotonic() < self._failed_search[0]:
            raise _no_adapter(self._failed_search[1])
        try:
            self._process = RendererProcess()
        except OSError as error:
            raise NoRendererError(
                f"The renderer's process cannot start ({error}). Free memory or processes."
            ) from None
        return self._process

    def _greet(self, process: RendererProcess) -> None:
        if process.greeting:
            return
        process.greeting = process.read_message()
        if cause := process.greeting.get("unavailable"):
            cause = " ".join(cause.split())[:160]
            self._failed_search = (time.monotonic() + _SECONDS_BETWEEN_SEARCHES, cause)
            raise _no_adapter(cause)

    def _exchange(
        self, process: RendererProcess, job: Job, images: dict[str, Raster], compile_only: bool
    ) -> Pixels:
        shader = job.get("settings", {}).get("shader", "")
        plan = planner.call("planJob", job, process.greeting["limits"], source=shader)
        try:
            write_message(process.requests, {"plan": plan, "compile_only": compile_only})
            wanted = process.read_message()["send"]
        except (EOFError, OSError):
            if process.has_worked:
                raise _Stale from None
            raise
        process.has_worked = True
        for key in wanted:
            self._forget_when_freed(images[key])
            write_packet(process.requests, bytes_of(images[key].pixels))
        if failure := process.read_message():
            module, found = failure["module"], failure["found"]
            if module != planner.constant("USER_MODULE"):
                raise RenderError(f"This adapter cannot run the {module} pass: {found['message']}")
            diagnostic = planner.call("diagnose", shader, plan["modules"][module], found)
            raise planner.shader_error(diagnostic, shader)
        if compile_only:
            return np.empty(0)
        result = empty_output(plan["output"])
        rest = bytes_of(result)
        while rest:
            rest = rest[read_packet_into(process.answers, rest) :]
        return result

    def _forget_when_freed(self, image: Raster) -> None:
        """Frees an image's textures with its pixels: on a thread, as a finalizer may not lock."""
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


def empty_output(output: dict[str, Any]) -> Pixels:
    """An array for the `output` of a Plan."""
    return np.empty((output["height"], output["width"], output["channels"]), output["dtype"])


renderer = KernelRenderer()
atexit.register(renderer.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=renderer.disown)
