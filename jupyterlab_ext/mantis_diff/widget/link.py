"""The kernel's end of the link to a browser. The other end is in src/widget/hosts/link/.

Messages to a browser can be dropped silently, so the browser is in control. It numbers its calls,
pulls bytes one chunk at a time, and asks again for anything that did not arrive.
"""

import base64
import threading
import weakref
from collections import OrderedDict, deque
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any, Protocol

from traitlets import TraitError

from ..errors import MantisError, ShaderError
from ..frames.cache import FrameCache
from ..images.raster import Raster
from ..json_object import JsonObject
from ..rendering.renderer import bytes_of
from .frontends import MARIMO, Frontend
from .transfer import Transfers, chunk_count, chunk_of

_REMEMBERED_REPLIES = 64

Reply = tuple[Any, memoryview | None]
"""A call's result, and the bytes that go with it."""
Answerer = Callable[[str, JsonObject, memoryview], Reply]
"""Runs a method, given its arguments and the bytes that the browser sent."""


class Owner(Protocol):
    frame_cache: FrameCache

    def send(self, content: JsonObject, buffers: list[memoryview] | None = None) -> None: ...
    def rasters(self) -> Iterable[Raster]: ...


def describe_error(error: Exception) -> JsonObject:
    if isinstance(error, ShaderError):
        return {"message": error.message, "line": error.line, "column": error.column}
    is_expected = isinstance(error, MantisError | TraitError)
    return {"message": str(error) if is_expected else f"{type(error).__name__}: {error}"}


class Link:
    def __init__(self, owner: Owner, frontend: Frontend) -> None:
        # Weak, so that a dropped widget is freed at once and not at the next collection.
        self._owner: Callable[[], Owner | None] = weakref.ref(owner)
        self._frontend = frontend
        # The thread that last handled a browser's message. Without subshells, it is the main
        # thread.
        self._handler_thread: threading.Thread | None = None
        self._transfers = Transfers()
        self._replies: OrderedDict[str, JsonObject] = OrderedDict()
        self._replaced: deque[Raster] = deque(maxlen=2)
        self._promised: deque[list[Raster]] = deque(maxlen=4)
        self._sent: set[str] = set()

    @property
    def has_browser(self) -> bool:
        return self._handler_thread is not None

    @property
    def has_subshell(self) -> bool:
        """Whether the kernel is known to answer a browser while a cell runs."""
        is_aside = self._handler_thread not in (None, threading.main_thread())
        # `marimo run` runs its cells on another thread too, so this test says nothing there.
        return is_aside and self._frontend is not MARIMO

    def is_handler_thread(self) -> bool:
        """Whether a browser's answer would have to wait for the current thread."""
        expected = None if self._frontend.may_have_subshell else threading.main_thread()
        return (self._handler_thread or expected) is threading.current_thread()

    def note_heard(self) -> None:
        self._handler_thread = threading.current_thread()

    def send(self, content: JsonObject, chunk: memoryview | None = None) -> None:
        if chunk and self._frontend.sends_text:
            content, chunk = {**content, "base64": base64.b64encode(chunk).decode()}, None
        if owner := self._owner():
            # The content is wrapped, because ipykernel 7.4 keeps every top-level "id" for ever.
            owner.send({"link": content}, [chunk] if chunk else None)

    def receive(self, call: JsonObject, buffers: list[memoryview], answer: Answerer) -> None:
        # A call is repeated when its reply was lost, and must not take effect twice.
        reply, chunk = self._replies.get(call["id"]), None
        if reply is None:
            try:
                reply, chunk = self._dispatch(call, buffers, answer)
            except Exception as error:
                reply = {"error": describe_error(error)}
        self.send({"kind": "reply", "id": call["id"], **reply}, chunk)

    def _dispatch(
        self, call: JsonObject, buffers: list[memoryview], answer: Answerer
    ) -> tuple[JsonObject, memoryview | None]:
        method, args = call["method"], call["args"]
        if method == "read":
            data = self._transfers.get(args["id"]) or self._image_bytes(args["id"])
            return {"result": data is not None}, data and chunk_of(data, args["index"])
        if method == "write":
            chunk = memoryview(base64.b64decode(call["base64"])) if "base64" in call else buffers[0]
            self._transfers.write(args["id"], args["size"], args["index"], chunk)
        elif method == "release":
            self._transfers.take(args["id"])
        elif method != "ping":
            return self._answer_once(call, answer), None
        return {}, None

    def _answer_once(self, call: JsonObject, answer: Answerer) -> JsonObject:
        sent = self._transfers.take(call["blob"]) if call.get("blob") else memoryview(b"")
        if sent is None:
            raise MantisError("The transfer was dropped. Try again.")
        result, data = answer(call["method"], call["args"], sent)
        reply = {"result": result, "blob": data and self._transfers.offer(data)}
        self._replies[call["id"]] = reply
        while len(self._replies) > _REMEMBERED_REPLIES:
            self._replies.popitem(last=False)
        return reply

    def find_image(self, key: str) -> Raster | None:
        owner = self._owner()
        present = list(owner.rasters()) if owner else []
        known = [*present, *self._replaced.copy(), *chain(*self._promised.copy())]
        found = next((image for image in known if image.id == key), None)
        found = found or (owner.frame_cache.find(key) if owner else None)
        if not found:
            # A fast loop has got ahead of the browser. Keep the current images, which its next
            # request will name.
            self._promised.append(present)
        return found

    def _image_bytes(self, key: str) -> memoryview | None:
        """An image's bytes.

        They are kept until the browser releases them, so a read can finish even if the image is
        replaced.
        """
        image = self.find_image(key)
        if image:
            self._transfers.offer(bytes_of(image.pixels), key)
            self._sent.add(key)
        return self._transfers.get(key)

    def retire(self, image: Raster) -> None:
        """Keeps a replaced image for a browser that does not know about the new one yet."""
        if self.has_browser:
            self._replaced.append(image)

    def settle(self) -> None:
        self._replaced.clear()
        self._promised.clear()

    def unsent(self, images: Iterable[Raster]) -> list[Raster]:
        return list({image.id: image for image in images if image.id not in self._sent}.values())

    def push(self, images: Iterable[Raster], revision: int) -> None:
        """Sends images without a request, before the update that refers to them."""
        for image in images:
            data = bytes_of(image.pixels)
            for index in range(chunk_count(data)):
                part = {"id": image.id, "size": len(data), "index": index}
                self.send({"kind": "push", "revision": revision, **part}, chunk_of(data, index))
            self.count_as_sent([image])

    def count_as_sent(self, images: Iterable[Raster]) -> None:
        self._sent.update(image.id for image in images)

    def forget_replaced(self) -> None:
        """Forgets that replaced images were sent, because a browser drops them too."""
        owner = self._owner()
        self._sent &= {image.id for image in owner.rasters()} if owner else set()

    def forget_sent(self) -> None:
        self._sent.clear()

    def close(self) -> None:
        self._transfers.clear()
        self.settle()
