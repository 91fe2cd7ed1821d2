"""Draws docs/images/figure.png: the figure that ends the convergence notebook."""

from pathlib import Path

from mantis_diff import MantisDiff

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "examples" / "notebooks" / "images"

renders = {f"{count} spp": IMAGES / f"{count}spp.exr" for count in (4, 16, 64)}
widget = MantisDiff(IMAGES / "reference.exr", candidates=renders)
figure = widget.figure(metrics=["relmse", "flip"], error_maps="flip")
figure.savefig(ROOT / "docs" / "images" / "figure.png", dpi=220)
