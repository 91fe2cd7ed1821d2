"""Converting the numbers of array libraries to Python's own."""

from typing import Any


def plain(value: Any) -> Any:
    """Turns a NumPy or torch value, such as `1 / tensor.max()`, into a Python number or list."""
    return value.tolist() if hasattr(value, "dtype") and hasattr(value, "tolist") else value
