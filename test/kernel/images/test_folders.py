import os
import random
import unicodedata

import pytest

from image_makers import noise, png_bytes
from mantis_diff.images.folders import pair_folders
from mantis_diff.images.names import match_names


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Sub/Shot.PNG", "sub/shot.png"),
        ("café.png", unicodedata.normalize("NFD", "café.png")),
        ("CAFÉ.exr", unicodedata.normalize("NFD", "café.png")),
        ("shot.exr", "shot.png"),
        ("shot.exr", "shot.exr.png"),
        ("shot.0001", "shot.0001.tif"),
        ("sub/shot.png", "sub\\shot.png"),
        ("my shot.png", "my%20shot.png"),
        ("12:30.png", "12_30.png"),
        ("12:30.png", "12\uf03a30.png"),
        ("frame7.png", "frame0007.png"),
        ("café.png", "café.png".encode().decode("cp1252")),
        ("café.png", "café.png".encode().decode("cp437")),
        ("café.png", "café.png".encode("cp1252").decode("utf-8", "surrogateescape")),
    ],
)
def test_names_pair_after_copying(a, b):
    assert match_names([a, "x.png"], [b, "y.png"]).partners == {a: b}
    assert match_names([b], [a]).partners == {b: a}


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("shot.0001", "shot.0002"),
        ("shot10.png", "shot1.png"),
        ("rough0.05.png", "rough0.5.png"),
        ("shot.depth.exr", "shot.color.exr"),
        ("one/shot.png", "two/shot.png"),
        ("ev-1.png", "ev_1.png"),
    ],
)
def test_other_names_stay_apart(a, b):
    assert match_names([a], [b]).partners == {}


def test_the_closest_spelling_wins_and_a_tie_pairs_nothing():
    found = match_names(
        ["a.png", "A.png", "x.jpg", "x.tif"], ["a.exr", "A.exr", "x.tiff", "x.JPEG"]
    )
    assert found.partners == {
        "a.png": "a.exr",
        "A.png": "A.exr",
        "x.jpg": "x.JPEG",
        "x.tif": "x.tiff",
    }
    found = match_names(["x.exr"], ["x.png", "x.jpg"])
    assert found.partners == {}
    assert found.rivals[0] == {"x.exr": ["x.jpg", "x.png"]}


def test_pairing_is_one_to_one_and_the_same_from_either_side():
    rng = random.Random(0)
    pool = [s + n + x for s in "aAb" for n in ("1", "01", " 2", "_2") for x in (".png", ".exr")]
    for _ in range(200):
        a, b = rng.sample(pool, 6), rng.sample(pool, 6)
        partners = match_names(a, b).partners
        assert {theirs: ours for ours, theirs in partners.items()} == match_names(b, a).partners
        assert all(partners[name] == name for name in set(a) & set(b))


def test_content_finds_the_images_that_a_suffix_does_not(tmp_path):
    image = png_bytes(noise())
    files = {"10.tx": image, "2": image, "empty.png": b"", "log.txt": b"text", ".hidden.png": image}
    for side in "ab":
        (tmp_path / side).mkdir()
        for name, data in files.items():
            (tmp_path / side / name).write_bytes(data)
    (tmp_path / "b" / "10.tx").write_bytes(b"cut short")
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "b" / "pipe")  # Reading it would never end.
    pairs, skipped = pair_folders(tmp_path / "a", tmp_path / "b")
    assert [pair.name for pair in pairs if pair.a and pair.b] == ["2", "10.tx", "empty.png"]
    assert skipped[:2] == [tmp_path / "a" / "log.txt", tmp_path / "b" / "log.txt"]
