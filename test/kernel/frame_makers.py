import numpy as np
import PIL.Image


def grey(level, height=6, width=8):
    return np.full((height, width, 3), level, np.uint8)


def levels(images):
    return [int(image.pixels[0, 0, 0]) for image in images]


def write_folder(folder, files):
    """`files` maps names to pixels, or to a grey level."""
    for name, pixels in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        PIL.Image.fromarray(grey(pixels) if np.isscalar(pixels) else pixels).save(folder / name)
    return folder
