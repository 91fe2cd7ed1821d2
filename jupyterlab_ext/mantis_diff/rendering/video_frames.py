"""Turns a capture into a frame of a video, as src/plan/display/video.ts specifies."""

import numpy as np

from ..images.pairing import row_blocks
from ..images.raster import Pixels
from ..json_object import JsonObject
from .display.painter import paint


def video_frame(video_format: JsonObject, capture: Pixels) -> Pixels:
    """The frame as H x W x 3, in 8 bits."""
    height, width, _ = capture.shape
    (left, top), (more_columns, more_rows) = video_format["origin"], video_format["padding"]
    frame = np.zeros((video_format["height"], video_format["width"], 3), np.uint8)
    place = frame[top : top + height, left : left + width]
    for rows in row_blocks(0, height, width):
        shading = video_format["shading"]
        pixels = paint(capture[rows], shading) if shading else capture[rows]
        color, alpha = pixels[..., :3], pixels[..., 3:]
        if video_format["isStraight"] and alpha.min() < 255:
            color = np.rint(color * (alpha / np.float32(255)))
        place[rows] = color
    if more_rows:
        frame[-1] = frame[-2]
    if more_columns:
        frame[:, -1] = frame[:, -2]
    return frame
