"""A comparison to a project file, and back."""

from typing import TypeVar

from ..comparison.model import Comparison
from ..images.image import image_of, raster_of
from ..images.paths import FilePath
from .manifest import Project, restore_settings, saved_settings
from .project import read_project, write_project

AnyComparison = TypeVar("AnyComparison", bound=Comparison)


def save_comparison(path: FilePath, comparison: Comparison) -> None:
    now = comparison.detached()
    a, b = (raster_of(image, copy=False) if image else None for image in (now.image_a, now.image_b))
    candidates = {name: raster_of(image, copy=False) for name, image in now.candidates.items()}
    choices = (now.selected, now.region, now.layer, now.data_range)
    write_project(path, Project(a, b, saved_settings(now), candidates, *choices))


def open_comparison(path: FilePath, kind: type[AnyComparison]) -> AnyComparison:
    saved = read_project(path)
    comparison = kind(
        saved.a and image_of(saved.a),
        candidates={name: image_of(image) for name, image in saved.candidates.items()},
        selected=saved.selected,
        region=saved.region,
        data_range=saved.data_range,
    )
    comparison.image_b = saved.b and image_of(saved.b)
    # The images are that layer already, and have no file to read it from.
    Comparison.layer.keep(comparison, saved.layer)
    restore_settings(comparison, saved.settings)
    return comparison
