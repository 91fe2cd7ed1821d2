"""Makes cornell-box.npz. Run it by hand, where `pip install mitsuba` has been run (3.9.1 was used).

Each array holds 16 renders of Mitsuba's Cornell box at 64 x 64, with its Gaussian pixel filter.
"""

from pathlib import Path

import mitsuba as mi
import numpy as np

RUNS = 16


def renders(first_seed, samples, white=1.0):
    scene = mi.cornell_box()
    scene["sensor"]["film"].update(width=64, height=64)
    reflectance = scene["white"]["reflectance"]
    reflectance["value"] = [white * value for value in reflectance["value"]]
    loaded = mi.load_dict(scene)
    seeds = range(first_seed, first_seed + RUNS)
    return np.array([mi.render(loaded, seed=seed, spp=samples) for seed in seeds], np.float16)


if __name__ == "__main__":
    mi.set_variant("scalar_rgb")
    np.savez_compressed(
        Path(__file__).with_name("cornell-box.npz"),
        reference=renders(0, 32),
        unchanged=renders(100, 32),
        darker=renders(200, 32, white=0.98),
    )
