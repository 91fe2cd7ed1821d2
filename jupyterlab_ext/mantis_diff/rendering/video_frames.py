"""Turns a capture into a frame of a video, as src/plan/display/video.ts lays down."""

import numpy as np

from ..images.pairing import row_blocks
from ..images.raster import Pixels
from ..json_object import JsonObject
from .display.painter import paint


def video_frame(video_format: JsonObject, capture: Pixels) -> Pixels:
    """H x W x 3, in 8 bits."""
    height, width, _ = capture.shape
    more_columns, more_rows = video_format["padding"]
    frame = np.empty((height + more_rows, width + more_columns, 3), np.uint8)
    for rows in row_blocks(0, height, width):
        shading = video_format["shading"]
        pixels = paint(capture[rows], shading) if shading else capture[rows]
        color, alpha = pixels[..., :3], pixels[..., 3:]
        if video_format["isStraight"] and alpha.min() < 255:
            color = np.rint(color * (alpha / np.float32(255)))
        frame[rows, :width] = color
    frame[height:] = frame[height - 1]
    frame[:, width:] = frame[:, width - 1 : width]
    return frame
