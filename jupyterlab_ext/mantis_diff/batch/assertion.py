"""The public `assert_images_close`."""

import hashlib
import os
import re
from pathlib import Path
from typing import Any

from ..errors import MantisError
from ..images.arrays import settled
from ..images.formats.writing import write_image
from ..images.image import image_of, loose_raster_of
from ..images.pairing import pair
from ..images.paths import FilePath, absolute
from ..images.raster import Raster
from ..measuring.compare import compare
from ..records.digest import digest
from ..records.markup import metrics_line
from .limits import Limits
from .measure import size_mismatch


def _stem(a: Raster, b: Raster) -> str:
    """Named after the test, and unique to the pair, so that many failures can share a folder."""
    test = os.environ.get("PYTEST_CURRENT_TEST", "").rpartition(" (")[0].rpartition("::")[2]
    label = re.sub(r"[^\w-]+", "-", test or Path(b.name or a.name or "").stem, flags=re.ASCII)
    unique = hashlib.sha256((digest(a) + digest(b)).encode()).hexdigest()[:8]
    return f"{label[:80].strip('-') or 'images'}-{unique}"


def _leave_artifacts(folder: Path, a: Raster, b: Raster) -> list[str]:
    # These load the planner, which a passing assertion never needs.
    from ..records.manifest import Project, saved_settings
    from ..records.panes import draw_output, revealing_scale
    from ..records.project import write_project
    from ..rendering.settings import Settings

    a, b = settled(a, copy=False), settled(b, copy=False)
    diff, project = (folder / f"{_stem(a, b)}{end}" for end in ("-diff.png", ".mantis"))
    settings = Settings()
    settings.scale = revealing_scale(pair(a, b))
    output = draw_output(settings.render_settings(), pair(a, b))
    folder.mkdir(parents=True, exist_ok=True)
    write_image(diff, output.pixels, output.space)
    write_project(project, Project(a, b, saved_settings(settings)))
    return [
        f"The diff, at scale {settings.scale:g}: {diff}",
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
    mask: Any = None,
    artifacts: FilePath | None = None,
) -> None:
    """Fails unless the test image `b` is within every limit of the reference `a`.

    With no limits, the images must be identical.

    Args:
        a, b: anything that `Image` takes.
        threshold: a pixel differs if a channel is off by more than this; white is 1.
        max_differing: how many pixels may differ. It is 0, unless the only limits given are
            `min_psnr`, `min_ssim` or `max_flip`: then any number may.
        mask: an H x W array or an image, true where pixels count.
        artifacts: a folder in which a failure leaves the diff and a project file.

    Raises:
        AssertionError: a limit is passed, or the sizes differ.
        ImageError: an image cannot be read, or an option breaks its rule.
    """
    __tracebackhide__ = True  # pytest then points at the caller.
    limits = Limits.checked(
        threshold, max_differing, min_psnr=min_psnr, min_ssim=min_ssim, max_flip=max_flip
    )
    first, second = loose_raster_of(a), loose_raster_of(b)
    if mismatch := size_mismatch(first, second):
        failures, details = [mismatch], []
    else:
        images = image_of(first), image_of(second)
        result = compare(*images, metrics=limits.on_quality, threshold=threshold, mask=mask)
        failures = limits.failures(result.as_dict())
        details = [metrics_line(result.as_dict()), *result.notes]
    if not failures:
        return
    if artifacts is not None:
        try:
            details += _leave_artifacts(absolute(artifacts), first, second)
        except (MantisError, OSError) as error:
            details.append(f"The artifacts could not be written: {error}")
    names = f" {first.name!r} and {second.name!r}" if first.name and second.name else ""
    headline = f"The images{names} are not close: {'; '.join(failures)}."
    raise AssertionError("\n  ".join([headline, *details]))
