"""Renders the sample images in examples/notebooks/images: Mitsuba's built-in Cornell box.

Mitsuba is not a dependency of the project, so run this in a separate environment:

    pip install mitsuba numpy OpenImageIO
    python scripts/make_samples.py

It takes a few CPU minutes.
"""

from pathlib import Path

import mitsuba as mi
import numpy as np
import OpenImageIO as oiio

FOLDER = Path(__file__).resolve().parent.parent / "examples/notebooks/images"
SIZE = 384
SAMPLES_PER_PIXEL = {"4spp": 4, "16spp": 16, "64spp": 64, "reference": 1024}
CHANNELS = ("R", "G", "B", "normal.X", "normal.Y", "normal.Z", "depth.Z")


def render(scene: "mi.Scene", samples: int) -> np.ndarray:
    """H x W x CHANNELS. Each sample count has a seed of its own, so the noise is independent."""
    beauty = mi.render(scene, spp=samples, seed=samples)
    geometry = mi.load_dict({"type": "aov", "aovs": "normal:sh_normal,depth:depth"})
    layers = mi.render(scene, integrator=geometry, spp=min(samples, 256), seed=samples)
    return np.dstack([np.array(beauty), np.array(layers)[..., -4:]])


def write(path: Path, pixels: np.ndarray) -> None:
    spec = oiio.ImageSpec(SIZE, SIZE, len(CHANNELS), "half")
    spec.channelnames = CHANNELS
    spec.alpha_channel = -1
    spec.attribute("compression", "zip:9")
    output = oiio.ImageOutput.create(str(path))
    if not (output.open(str(path), spec) and output.write_image(pixels) and output.close()):
        raise OSError(output.geterror())


def main() -> None:
    mi.set_variant("scalar_rgb")
    description = mi.cornell_box()
    # A box filter keeps the noise of neighbouring pixels independent, as denoisers expect.
    description["sensor"]["film"].update(width=SIZE, height=SIZE, rfilter={"type": "box"})
    scene = mi.load_dict(description)
    FOLDER.mkdir(parents=True, exist_ok=True)
    for name, samples in SAMPLES_PER_PIXEL.items():
        path = FOLDER / f"{name}.exr"
        write(path, render(scene, samples))
        print(f"{path.name}: {path.stat().st_size} bytes", flush=True)


if __name__ == "__main__":
    main()
