"""Numbers as users have them to hand."""

from typing import Any


def plain(value: Any) -> Any:
    """The numbers of NumPy, torch and the like as Python's own: `1 / tensor.max()` is a tensor."""
    return value.tolist() if hasattr(value, "dtype") and hasattr(value, "tolist") else value
