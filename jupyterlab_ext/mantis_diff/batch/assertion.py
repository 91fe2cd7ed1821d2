"""The public `assert_images_close`."""

import hashlib
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import MantisError
from ..images.image import raster_of
from ..images.pair_options import PairOptions
from ..images.paths import FilePath, absolute
from ..images.ranges import RangeOption
from ..images.raster import Raster
from ..notes import warn_about
from ..records.digest import digest
from ..records.markup import metrics_line
from .causes import causes_of_failure
from .limits import Limits
from .standard import Standard


def _stem(a: Raster, b: Raster) -> str:
    """A file name made from the test's name and a hash of the pair.

    Many failures can then share one folder.
    """
    test = os.environ.get("PYTEST_CURRENT_TEST", "").rpartition(" (")[0].rpartition("::")[2]
    label = re.sub(r"[^\w-]+", "-", test or Path(b.name or a.name or "").stem, flags=re.ASCII)
    unique = hashlib.sha256((digest(a) + digest(b)).encode()).hexdigest()[:8]
    return f"{label[:80].strip('-') or 'images'}-{unique}"


def _leave_artifacts(folder: Path, images: tuple[Raster, Raster]) -> list[str]:
    # These modules load the planner, which a passing assertion does not need.
    from ..records.saving import save_comparison
    from .pictures import comparison_of, reveal_errors, write_diff

    comparison = comparison_of(images)
    stem = _stem(*(raster_of(x, copy=False) for x in (comparison.image_a, comparison.image_b)))
    diff, project = folder / f"{stem}-diff.png", folder / f"{stem}.mantis"
    reveal_errors(comparison)
    folder.mkdir(parents=True, exist_ok=True)
    write_diff(diff, comparison)
    save_comparison(project, comparison)
    return [
        f"The diff, at scale {comparison.scale:g}: {diff}",
        f"To look closer: MantisDiff.open({str(project)!r})",
    ]


def assert_images_close(
    a: Any,
    b: Any,
    *,
    threshold: float = 0,
    max_differing: int | None = None,
    min_psnr: float | None = None,
    min_ssim: float | None = None,
    max_flip: float | None = None,
    limits: Mapping[Any, float] | None = None,
    mask: Any = None,
    layer: str | None = None,
    all_layers: bool = False,
    data_range: RangeOption = None,
    convention: str = "stored",
    border: int = 0,
    tonemap: str | None = None,
    artifacts: FilePath | None = None,
) -> None:
    """Checks that the test image `b` is close to the reference `a`, within every given limit.

    With no limits, the images must be identical.

    Args:
        a, b: anything that `Image` accepts.
        threshold: a pixel differs if a channel is off by more than this; white is 1.
        max_differing: how many pixels may differ. The default is 0. If the only limits given are
            on metrics, the default is any number.
        limits: a dict from a metric's name, or a `Metric`, to the worst value that passes.
        mask: an H x W array or an image, true where pixels count.
        layer: the layer to read from both files. It has no effect on an array.
        all_layers: check every layer, page, frame and extra band. Without it, a pair that passes
            gives a `MantisWarning` if any of those differ.
        data_range: the value of white, or (black, white), for each image that is not uint8.
        convention, border, tonemap: how to measure, as in `compare`.
        artifacts: a folder to write the diff and a project file to, if the check fails.

    Raises:
        AssertionError: a limit is exceeded, or the sizes differ.
        ImageError: an image cannot be read, or an option is not valid.
    """
    __tracebackhide__ = True  # pytest then points at the caller.
    held = Limits.checked(
        threshold, max_differing, limits, min_psnr=min_psnr, min_ssim=min_ssim, max_flip=max_flip
    )
    reading = PairOptions.checked(layer, data_range)
    options = {"convention": convention, "border": border, "tonemap": tonemap}
    standard = Standard(held, reading, all_layers, mask=mask, options=options)
    first, second = standard.read(a), standard.read(b)
    failures, metrics, notes, images = standard.hold(first, second)
    warn_about(notes)
    if not failures:
        return
    details = [metrics_line(metrics), *notes] if metrics else [*notes]
    if artifacts is not None:
        try:
            details += _leave_artifacts(absolute(artifacts), images)
        except (MantisError, OSError) as error:
            details.append(f"The artifacts could not be written: {error}")
    names = f" {first.name!r} and {second.name!r}" if first.name and second.name else ""
    headline = f"The images{names} are not close: {'; '.join(failures)}."
    raise AssertionError("\n  ".join([headline, *causes_of_failure(images), *details]))
