"""The ways in which one file can reach `Image`."""

import warnings

from numpy.testing import assert_array_equal
from PIL import Image as PIL

from mantis_diff import Image, compare


def read_by_every_route(path):
    """The image, after checking that its bytes and its PIL image give the same one."""
    image = Image(path)
    others = [Image(path.read_bytes())]
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = PIL.open(path)
    except (OSError, ValueError, NotImplementedError):
        pass  # Pillow does not know this kind.
    else:
        with opened:
            others.append(Image(opened))
    for other in others:
        assert_array_equal(other.pixels, image.pixels, strict=True)
        assert (other.color_space, other.layers) == (image.color_space, image.layers)
        assert compare(image, other).identical
    return image
