"""EXR files with subsampled channels, which OpenImageIO refuses unless they are plain chroma."""

from pathlib import Path

import numpy as np
import OpenEXR  # type: ignore[import-not-found]

from ..size_limit import check_size
from .encoded import EncodedFile


def at_full_resolution(file: EncodedFile) -> Path:
    """A copy of the file in which each sample is repeated over the pixels that it stands for."""
    for part in OpenEXR.File(str(file.path), header_only=True).parts:
        low, high = part.header["dataWindow"]
        check_size(*(high - low + 1).tolist())
    parts = []
    for part in OpenEXR.File(str(file.path), separate_channels=True).parts:
        low, high = part.header["dataWindow"]
        width, height = high - low + 1
        channels = {}
        for name, channel in part.channels.items():
            across, down = channel.xSampling, channel.ySampling
            shape = height // down, width // across
            stored = np.ravel(channel.pixels)[: shape[0] * shape[1]].reshape(shape)
            channels[name] = stored.repeat(down, axis=0).repeat(across, axis=1)
        header = {key: value for key, value in part.header.items() if key != "channels"}
        header["compression"] = OpenEXR.NO_COMPRESSION
        parts.append(OpenEXR.Part(header, channels, part.name()))
    with file.temp_file() as path:
        OpenEXR.File(parts).write(str(path))
    return path
