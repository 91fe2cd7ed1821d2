"""Working memory that each thread reuses. Allocating it costs more than the arithmetic on it."""

import math
import threading

import numpy as np
from numpy.typing import DTypeLike

from ..images.raster import Pixels

_ALIGNMENT = 64
_buffers = threading.local()


def scratch(name: str, shape: tuple[int, ...], dtype: DTypeLike) -> Pixels:
    """An uninitialised array. It is valid until this thread asks for `name` again."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    buffer = getattr(_buffers, name, None)
    if buffer is None or len(buffer) < size:
        buffer = np.empty(size + _ALIGNMENT, np.uint8)
        buffer = buffer[-buffer.ctypes.data % _ALIGNMENT :]
        setattr(_buffers, name, buffer)
    return np.ndarray(shape, dtype, buffer)
