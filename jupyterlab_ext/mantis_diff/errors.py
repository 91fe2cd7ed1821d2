"""The package's main kinds of error, and its warning."""


class MantisError(Exception):
    """The base class of the package's errors."""


class ImageError(MantisError):
    """An image cannot be read, written or compared."""


class ShaderError(MantisError):
    """A shader does not compile. `line` and `column` count from 1 in the user's own text."""

    def __init__(self, message: str, line: int = 1, column: int = 1, excerpt: str = "") -> None:
        super().__init__(message, line, column, excerpt)
        self.message = message
        self.line = line
        self.column = column
        self._excerpt = excerpt

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.message}\n{self._excerpt}".rstrip()


class RenderError(MantisError):
    """A render did not finish, because of a time-out, a lost device or a limit of the adapter."""


class NoRendererError(MantisError):
    """No GPU adapter or view is available to run a shader."""


class MantisWarning(UserWarning):
    """A result is probably not what you mean. The message says why, and what to do."""


class MissingExtraError(MantisError, ImportError):
    """An optional package is missing. This is both a `MantisError` and an `ImportError`."""
