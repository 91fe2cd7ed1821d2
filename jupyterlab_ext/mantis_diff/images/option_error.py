"""The error for an argument with an invalid value."""

from ..errors import ImageError


class OptionError(ImageError, ValueError):
    """An argument is not valid. This is both an `ImageError` and a `ValueError`."""

    def __init__(self, option: str, value: object, rule: str) -> None:
        super().__init__(option, repr(value)[:80], rule)

    def __str__(self) -> str:
        return "{}={} is not valid: {}.".format(*self.args)

    def __reduce__(self) -> tuple[type[ImageError], tuple[str]]:
        return ImageError, (str(self),)
