"""Plays a browser's part on a widget's comm."""

from itertools import count

from ipykernel.kernelbase import Kernel


class Browser:
    def __init__(self, widget):
        self.comm = widget.comm
        self.heard = []
        self._ids = count()
        self.comm.publish_msg = self._hear
        if hasattr(self.comm, "kernel"):  # ipywidgets 7 sends nothing on a comm that has none.
            self.comm.kernel = Kernel()

    def _hear(self, _kind, data=None, buffers=None, **_rest):
        self.heard.append((data or {}, buffers or []))

    def _say(self, data, buffers=()):
        self.comm.handle_msg({"content": {"data": data}, "buffers": list(buffers)})

    @property
    def updates(self):
        return [data["state"] for data, _ in self.heard if data.get("method") == "update"]

    @property
    def messages(self):
        return [(data["content"]["link"], parts) for data, parts in self.heard if "content" in data]

    def set(self, **state):
        self._say({"method": "update", "state": state, "buffer_paths": []})

    def call(self, method, args=None, *, key=None, chunk=None, **rest):
        """Gives the reply, with its bytes as `chunk`."""
        key = key or f"call-{next(self._ids)}"
        call = {"id": key, "method": method, "args": args or {}, **rest}
        self._say({"method": "custom", "content": call}, [memoryview(chunk)] if chunk else [])
        reply, parts = [found for found in self.messages if found[0].get("id") == key][-1]
        return {**reply, "chunk": b"".join(map(bytes, parts))}
