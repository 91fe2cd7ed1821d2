"""Writes a comparison as a page."""

import base64
import os
from collections.abc import Sequence
from html import escape
from pathlib import Path

from ..comparison.model import Comparison
from ..errors import ImageError, MantisError, NoRendererError
from ..images.atomic import replacing
from ..images.image import Image
from ..images.paths import FilePath
from ..images.printable import printable
from ..notes import warn_about, warnings_held
from ..records.markup import png_tag
from ..records.preview import preview
from ..records.snapshot import take_snapshot
from .markup import document, holder, paragraph
from .study import pack_study

MOST_BYTES = 200_000_000
"""The limit on a page's packed pixels. A browser takes seconds to load this much text."""
LAYERS_WITHIN = 20_000_000
"""Other layers are added only up to this size, so that the page stays small enough to email."""

_NO_SCRIPTS = "These are still pictures. Allow scripts in this page to zoom and to read values."


def _still(comparison: Comparison) -> str:
    try:
        return take_snapshot(comparison, None, ()).html
    except (NoRendererError, ImageError):  # A preview says what is missing.
        still = preview(comparison, is_awaited=False)
    if "image/png" not in still:
        return paragraph("quiet", still["text/plain"])
    return png_tag(base64.b64decode(still["image/png"]), still["text/plain"])


def _title(comparison: Comparison, path: FilePath) -> str:
    def name_of(image: Image | None) -> str | None:
        return None if image is None or image in comparison.lineup.shown else image.name

    a, count = name_of(comparison.image_a), len(comparison.candidates)
    b = f"{count} candidates" if count > 1 else comparison.selected or name_of(comparison.image_b)
    return f"{a} and {b}" if a and b else printable(Path(os.fsdecode(path)).stem)


def write_page(
    path: FilePath, comparison: Comparison, caption: object = None, remarks: Sequence[str] = ()
) -> None:
    """`caption` is the heading, and `remarks` are lines under it."""
    now = comparison.detached()
    title = _title(now, path) if caption is None else printable(str(caption))
    with replacing(path, MantisError) as draft:
        study = pack_study(now, MOST_BYTES, LAYERS_WITHIN)
        with warnings_held():
            still = f'<div class="still">{_still(now)}</div>'
        lines = "".join(paragraph("quiet", line) for line in (*remarks, *study.notes))
        body = (
            f"<header><h1>{escape(title)}</h1>{lines}"
            f"<noscript>{paragraph('quiet', _NO_SCRIPTS)}</noscript></header>\n"
            f"<main>{holder(study, still)}</main>"
        )
        draft.write_bytes(document(title, "page", body, has_view=True).encode())
    warn_about(study.notes)
