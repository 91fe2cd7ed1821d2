"""The error for an argument that breaks its rule."""

from ..errors import ImageError


class OptionError(ImageError, ValueError):
    """Callers may catch it as the package's error or as Python's usual one."""

    def __init__(self, option: str, value: object, rule: str) -> None:
        super().__init__(option, repr(value)[:80], rule)

    def __str__(self) -> str:
        return "{}={} is not valid: {}.".format(*self.args)

    def __reduce__(self) -> tuple[type[ImageError], tuple[str]]:
        return ImageError, (str(self),)
