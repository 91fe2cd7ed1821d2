"""The view's "Why?": the `Explanation` of src/widget/explanation.ts."""

from ..errors import MantisError
from ..images.image import raster_of
from ..images.pairing import pair
from ..images.raster import Raster
from ..json_object import JsonObject
from ..rendering.picture import describe
from ..rendering.renderer import bytes_of


class LastExplanation:
    """Keeps the latest corrected B for views to draw. It is never put in the comparison."""

    def __init__(self) -> None:
        self._subject: JsonObject | None = None
        self._described: JsonObject = {}
        self._corrected: Raster | None = None

    def of(self, a: Raster, b: Raster) -> JsonObject:
        """Explains the pair. A second view that asks about it gets the same corrected B."""
        from ..explaining.explain import explain_pair

        if (subject := describe((a, b))) != self._subject:
            found = explain_pair(a, b)
            corrected = raster_of(found.corrected, copy=False) if found.causes else None
            self._subject, self._corrected = subject, corrected
            self._described = {
                "sentences": found.sentences,
                "corrected": corrected and describe(pair(a, corrected)),
            }
        return self._described

    def find_image(self, key: str) -> Raster | None:
        corrected = self._corrected
        return corrected if corrected and corrected.id == key else None

    def corrected_bytes(self, key: str) -> memoryview:
        if not (corrected := self.find_image(key)):
            raise MantisError('The images have changed since then. Press "Why?" again.')
        return bytes_of(corrected.pixels)

    def close(self) -> None:
        self._subject = self._corrected = None
