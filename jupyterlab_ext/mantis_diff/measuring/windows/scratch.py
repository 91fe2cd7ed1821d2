"""Working memory that each thread keeps. A new array's pages cost more than the sums on them."""

import math
import threading

import numpy as np
from numpy.typing import DTypeLike

from ...images.raster import Pixels

_ALIGNMENT = 64
_buffers = threading.local()


def scratch(name: str, shape: tuple[int, ...], dtype: DTypeLike) -> Pixels:
    """An array with any content, which is good until this thread asks for `name` again."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    buffer = getattr(_buffers, name, None)
    if buffer is None or len(buffer) < size:
        buffer = np.empty(size + _ALIGNMENT, np.uint8)
        buffer = buffer[-buffer.ctypes.data % _ALIGNMENT :]
        setattr(_buffers, name, buffer)
    return np.ndarray(shape, dtype, buffer)
