"""Reads the pictures and the text back out of previews and snapshots."""

import base64
import io

import numpy as np
from bs4 import BeautifulSoup
from PIL import Image as PIL


def decoded(text):
    data = base64.b64decode(text.removeprefix("data:image/png;base64,"))
    return np.array(PIL.open(io.BytesIO(data))).astype(int)


def preview_of(widget):
    return decoded(widget._repr_mimebundle_()["image/png"])


def page_of(record):
    return BeautifulSoup(record._repr_html_(), "html.parser")


def panes_of(widget):
    return [decoded(image["src"]) for image in page_of(widget.snapshot())("img")]


def centres(strip):
    return strip[len(strip) // 2, strip.shape[1] // 6 :: strip.shape[1] // 3, :3]
