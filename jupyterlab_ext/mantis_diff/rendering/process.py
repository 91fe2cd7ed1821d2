"""The kernel's handle on one renderer process."""

import json
import os
import socket
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from typing import IO, Any, cast

from .pipe import read_packet

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from mantis_diff.rendering.child import main; main()"
)
_PACKAGE_HOME = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_SOCKET_BUFFER_BYTES = 2**20


def _is_working_folder(path: str) -> bool:
    """Whether the path is the working folder.

    That is kept off the renderer's path, because a user's queue.py there would hide the real one.
    """
    try:
        return os.path.samefile(path or os.curdir, os.curdir)
    except OSError:
        return False


def _open_pipe() -> tuple[int, int]:
    """The descriptors to read from and to write to. A socket moves pixels four times as fast."""
    if sys.platform == "win32":  # On Windows, a socket cannot be a standard stream.
        return os.pipe()
    reader, writer = socket.socketpair()
    for end, option in ((reader, socket.SO_RCVBUF), (writer, socket.SO_SNDBUF)):
        end.setblocking(True)  # The user may have set a default time-out for sockets.
        with suppress(OSError):
            end.setsockopt(socket.SOL_SOCKET, option, _SOCKET_BUFFER_BYTES)
    return reader.detach(), writer.detach()


class RendererProcess:
    def __init__(self) -> None:
        paths = [path for path in map(str, sys.path) if not _is_working_folder(path)]
        their_requests, requests = _open_pipe()
        answers, their_answers = _open_pipe()
        self.requests: IO[bytes] = open(requests, "wb", buffering=0)  # noqa: SIM115
        self.answers: IO[bytes] = open(answers, "rb", buffering=0)  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *paths, _PACKAGE_HOME],
                stdin=their_requests,
                stdout=their_answers,
                stderr=subprocess.PIPE,
                bufsize=0,
                # Only the kernel should get Ctrl+C. The first option is for POSIX, and the second
                # for Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except BaseException:
            self.close_pipes()
            raise
        finally:
            os.close(their_requests)
            os.close(their_answers)
        self.greeting: dict[str, Any] = {}
        self.has_worked = False
        self._complaints: deque[bytes] = deque(maxlen=4)
        self._drain = threading.Thread(target=self._keep_complaints, daemon=True)
        self._drain.start()

    def _keep_complaints(self) -> None:
        with cast(IO[bytes], self._process.stderr) as pipe:
            while text := pipe.read(4096):
                self._complaints.append(text)

    def read_message(self) -> Any:
        return json.loads(bytes(read_packet(self.answers)))

    def kill(self) -> None:
        """Kills the process.

        Any thread may call this, and one that waits on a pipe gets an error.
        """
        self._process.kill()

    def close_pipes(self) -> None:
        self.requests.close()
        self.answers.close()

    def stop(self) -> str:
        """Ends the process, and returns the end of its error output, or else its exit status."""
        self.kill()
        status = self._process.wait()
        self.close_pipes()
        self._drain.join(1)
        lines = b"".join(self._complaints).decode(errors="replace").splitlines()
        said = " ".join(" ".join(line for line in lines if "XDG_RUNTIME_DIR" not in line).split())
        return said[-600:] or (f"signal {-status}" if status < 0 else f"exit status {status}")
