"""Reads a page as its format is described, with none of the package's code."""

import base64
import json
import zlib
from pathlib import Path

import numpy as np
from bs4 import BeautifulSoup


def soup_of(path):
    return BeautifulSoup(Path(path).read_text("utf-8"), "html.parser")


class Study:
    def __init__(self, holder):
        self.blocks = {block["data-name"]: block.string for block in holder("script")}
        self.json = json.loads(self.inflated("study"), parse_constant=lambda word: 1 / 0)
        self.scenes = self.json["scenes"]

    @classmethod
    def of(cls, path):
        return cls(soup_of(path).select_one(".study"))

    def inflated(self, name):
        return zlib.decompress(base64.b64decode(self.blocks[name]))

    def pixels(self, key):
        image = self.json["pixels"][key]
        shape, dtype = (image["height"], image["width"], image["channels"]), image["dtype"]
        word = f"<u{np.dtype(dtype).itemsize}"
        planes = np.frombuffer(self.inflated(key), np.uint8).reshape(-1, shape[0] * shape[1])
        words = planes.T.copy().view(word)
        words = words.cumsum(axis=0, dtype=word) if image["isRunning"] else words
        words = words.reshape(shape)
        return (words + self.pixels(image["base"]).view(word) if image["base"] else words).view(
            dtype
        )

    def image(self, side, scene=0, pair=0):
        return self.pixels(self.scenes[scene]["pairs"][pair]["traits"]["_images"][side]["id"])
