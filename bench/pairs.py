"""The generated pairs that every contender gets: a render with fine texture, and a noisy copy."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from timing import IS_QUICK

DTYPES = ("uint8", "float32")
SIZES = {
    "64 x 64": (64, 64),
    "256 x 256": (256, 256),
    "360p": (640, 360),
    "720p": (1280, 720),
    "tenth of 4K": (1214, 683),
    "1080p": (1920, 1080),
    "4K": (3840, 2160),
}
SAMPLE = Path(__file__).parents[1] / "examples" / "notebooks" / "images" / "reference.exr"


def decode(x):
    return np.where(x <= 0.04045, x / 12.92, ((x + 0.055) / 1.055) ** 2.4)


def encode(x):
    return np.where(x <= 0.0031308, x * 12.92, 1.055 * x ** (1 / 2.4) - 0.055)


def generate(size, dtype):
    import cv2

    from mantis_diff import Image

    rng = np.random.default_rng(0)
    sides = [max(64, side // 4) if IS_QUICK else side for side in SIZES[size]]
    light = cv2.resize(Image(SAMPLE).pixels[..., :3].astype("float32"), sides)
    light *= rng.lognormal(0, 0.04, (*light.shape[:2], 1)).astype("float32")
    if dtype == "float32":
        return light, light * rng.lognormal(0, 0.1, light.shape).astype("float32")
    a = (encode(light.clip(0, 1)) * 255).round()
    b = (a + rng.normal(0, 6, a.shape)).round().clip(0, 255)
    return a.astype("uint8"), b.astype("uint8")


def file_of(folder, size, dtype="uint8"):
    path = Path(folder) / f"{size}-{dtype}.npy"
    if not path.exists():
        np.save(path, generate(size, dtype))
    return path


def load(folder, size, dtype="uint8"):
    return np.load(file_of(folder, size, dtype))


def write_sequence(folder, image, count, suffix):
    """Distinct files: each holds the image, moved sideways by one more pixel."""
    import cv2
    import OpenImageIO

    def write(index):
        pixels = np.roll(image, index, 1)
        if suffix == ".exr":  # OpenCV's wheels have no EXR.
            return OpenImageIO.ImageBuf(pixels).write(str(paths[index]))
        return cv2.imwrite(paths[index], pixels[..., ::-1])

    folder.mkdir()
    paths = [folder / f"{index}{suffix}" for index in range(count)]
    with ThreadPoolExecutor() as pool:
        if not all(list(pool.map(write, range(count)))):
            raise SystemExit(f"Cannot write the benchmark's files in {folder}.")
    return paths
