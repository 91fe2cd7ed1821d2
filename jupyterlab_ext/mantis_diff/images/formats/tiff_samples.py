"""Decoding the samples of one TIFF page."""

from typing import Any

import imagecodecs
import numpy as np
from tifffile import COMPRESSION, PHOTOMETRIC

from ..raster import Pixels
from ..size_limit import check_size
from .decoder import Decoder
from .encoded import EncodedFile
from .samples import fill_depth
from .signatures import TIFF, damaged, unsupported

_JPEG = (COMPRESSION.JPEG, COMPRESSION.OJPEG)
_LOG_LUV = (COMPRESSION.SGILOG, COMPRESSION.SGILOG24)


def is_decoded_to_rgb(page: Any) -> bool:
    """Whether `page_samples` gives RGB for a page that stores YCbCr."""
    is_subsampled = (page.subsampling or (2, 2)) != (1, 1)
    return page.photometric == PHOTOMETRIC.YCBCR and (page.compression in _JPEG or is_subsampled)


def _page_number(page: Any) -> int:
    """The page's index for libtiff, which decodes the kinds that tifffile does not."""
    if len(page.treeindex) > 1:
        raise unsupported(TIFF, "a sub-image in LogLuv, subsampled YCbCr or old-style JPEG")
    return int(page.index)


def _log_luv(file: EncodedFile, page: Any) -> Pixels:
    """Decodes LogLuv to XYZ or Y floats. OpenImageIO would tone-map them to 8 bits."""
    values = np.atleast_3d(imagecodecs.tiff_decode(file.data, index=_page_number(page)))[None]
    if values.dtype.kind == "f":
        return values
    codes = values.view(np.uint16)  # A sign, and 256 steps for each power of two.
    steps = codes & 0x7FFF
    light = np.where(steps, 2 ** ((steps + 0.5) / 256 - 64), 0)
    return np.where(codes >> 15, -light, light).astype(np.float32)


def page_samples(file: EncodedFile, page: Any) -> Pixels:
    """The samples, as slices x H x W x C. `fill_depth` is applied, except to palette indices."""
    check_size(page.imagewidth, page.imagelength)
    ends = np.add(page.dataoffsets, page.databytecounts)
    if not len(ends) or ends.max() > page.parent.filehandle.size:
        raise damaged(TIFF, "the file ends before its pixels do")
    if page.compression in _LOG_LUV:
        return _log_luv(file, page)
    if page.compression == COMPRESSION.OJPEG or (
        is_decoded_to_rgb(page) and page.compression not in _JPEG
    ):
        with Decoder(file.path, TIFF) as decoder:
            return decoder.read_all(_page_number(page))[None]
    if page.dtype is None:
        raise unsupported(TIFF, f"{page.bitspersample}-bit samples of format {page.sampleformat}")
    planes = page.asarray(squeeze=False).reshape(page.shaped)
    samples: Pixels = np.moveaxis(planes, 0, -1).reshape(*planes.shape[1:4], -1)
    if samples.dtype == bool:
        samples = samples.astype(np.uint8)
    if page.photometric == PHOTOMETRIC.PALETTE or isinstance(page.bitspersample, tuple):
        return samples
    return fill_depth(samples, page.bitspersample)
