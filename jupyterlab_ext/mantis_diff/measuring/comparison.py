"""The former home of `compare`, for the modules that still import it from here."""

from .compare import compare

__all__ = ["compare"]
