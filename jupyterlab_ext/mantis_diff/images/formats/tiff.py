"""The images in a TIFF file: pages, their smaller copies, sub-images and slices.

tifffile reads them, since OpenImageIO lacks some codecs and sample types, and misreads some
layouts.
"""

import logging
import struct
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from functools import lru_cache, partial
from typing import Any

import tifffile

from ..raster import Pixels, Raster
from .bands import band_readers, bands_note
from .encoded import EncodedFile
from .image_file import ImageFile, Readers, name_within, numbered, unreadable
from .samples import raster_from_samples
from .signatures import TIFF, damaged, decoding
from .tiff_color import color_raster, converted_model, shown_channels
from .tiff_samples import page_samples

_REDUCED, _MASK = 1, 4  # Bits of NewSubfileType.
_TEXTURE_FORMAT = 33302  # A renderer's texture, whose later pages are mip levels.
_BROKEN_CHAIN = "TiffPages"  # The class that logs a page which it cannot find.

_complaints: ContextVar[list[str] | None] = ContextVar("complaints", default=None)


def _collect(record: logging.LogRecord) -> bool:
    if (complaints := _complaints.get()) is not None:
        complaints.append(record.getMessage())
    return complaints is None


logging.getLogger("tifffile").addFilter(_collect)


@contextmanager
def _listening() -> Iterator[list[str]]:
    """Collects tifffile's log messages, which are how it reports a broken chain of pages."""
    complaints: list[str] = []
    token = _complaints.set(complaints)
    try:
        with decoding(TIFF):
            yield complaints
    finally:
        _complaints.reset(token)


def _pages(tiff: Any, complaints: list[str]) -> list[Any]:
    pages = []
    try:
        for page in tiff.pages:
            pages.append(page.aspage())
    except (tifffile.TiffFileError, struct.error) as error:
        complaints.append(f"{_BROKEN_CHAIN}: {error}")
    if not pages:
        raise damaged(TIFF, "it has no first page")
    first = pages[0]
    if len(pages) == 1 and first.is_final and (tiff.is_imagej or tiff.is_shaped or tiff.is_stk):
        # A large stack may have only one header, followed by the pixels of all its pages.
        for index in range(1, tiff.series[0].size // first.size):
            pages.append(copy(first))
            step = index * first.nbytes
            pages[-1].dataoffsets = tuple(start + step for start in first.dataoffsets)
    return pages


def _group(pages: list[Any]) -> list[tuple[Any, list[tuple[str, Any]]]]:
    """Each full page, with the images that belong to it and the kind of each, such as "mip"."""
    groups: list[tuple[Any, list[tuple[str, Any]]]] = []
    for page in pages:
        if groups and page.subfiletype & _MASK:
            groups[-1][1].append(("mask", page))
        elif (
            groups
            and (page.subfiletype & _REDUCED or _TEXTURE_FORMAT in page.tags)
            and (page.size < groups[-1][0].size)
        ):
            groups[-1][1].append(("mip", page))
        else:
            groups.append((page, []))
        groups[-1][1].extend(("sub-image", each) for each in _sub_images(page))
    return groups


def _sub_images(page: Any, depth: int = 0) -> Iterator[Any]:
    # The depth is limited because the links in a damaged file can form a loop.
    for each in (page.pages or ()) if page.subifds and depth < 4 else ():
        yield each.aspage()
        yield from _sub_images(each.aspage(), depth + 1)


def _page_readers(name: str, page: Any, samples: Callable[[], Pixels]) -> Readers:
    shown = shown_channels(page)

    def read(bands: slice) -> Raster:
        with _listening():
            if bands.start:
                return raster_from_samples(samples()[..., bands].copy())
            return color_raster(page, samples()[..., bands])

    def read_unconverted() -> Raster:
        with _listening():
            return raster_from_samples(samples()[..., : min(shown, 4)].copy(), alpha=None)

    readers = band_readers(name, page.samplesperpixel, read, shown)
    if model := converted_model(page):
        readers[name_within(name, model)] = read_unconverted
    return readers


def open_tiff(file: EncodedFile) -> ImageFile:
    with _listening() as complaints:
        tiff = file.stack.enter_context(tifffile.TiffFile(file.rewound(), name="image.tif"))
        groups = _group(_pages(tiff, complaints))
    decode = lru_cache(1)(lambda position: page_samples(file, every_page[position]))
    every_page: list[Any] = []
    readers: Readers = {}

    def add(names: list[str], page: Any) -> None:
        """Adds a page's readers. `names` has several names for a volume, one for each slice."""
        position = len(every_page)
        every_page.append(page)
        for depth, name in enumerate(names):
            samples = partial(lambda depth: decode(position)[depth], depth)
            readers.update(_page_readers(name, page, samples))

    pages = numbered("page", sum(page.imagedepth for page, _ in groups))
    done = 0
    for page, belongings in groups:
        add(pages[done : done + page.imagedepth], page)
        counts: Counter[str] = Counter()
        for word, other in belongings:
            numbers = range(counts[word] + 1, counts[word] + 1 + other.imagedepth)
            counts[word] += other.imagedepth
            add([name_within(pages[done], f"{word} {number}") for number in numbers], other)
        done += page.imagedepth
    if any(_BROKEN_CHAIN in complaint for complaint in complaints):
        readers["damaged pages"] = unreadable(str(damaged(TIFF, "its list of pages is incomplete")))
    first = groups[0][0]
    note = bands_note(first.samplesperpixel, shown_channels(first))
    return ImageFile(readers, pages, default_note=note)
