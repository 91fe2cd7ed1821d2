"""The benchmark: `npm run bench`, or `npm run bench -- PART ... [--quick]` for some of it."""

import compileall
import sys
import tempfile
from pathlib import Path

from browser import browser
from growth import growth
from metrics import metrics
from pictures import diff
from processes import files, start
from timing import IS_QUICK

from frames import frames
from mantis_diff.parallel import usable_cores
from mantis_diff.rendering.renderer import renderer
from metal import metal
from presets import presets

PARTS = {
    part.__name__: part
    for part in (diff, presets, metrics, files, start, growth, frames, metal, browser)
}

if __name__ == "__main__":
    names = [name for name in sys.argv[1:] if name != "--quick"] or PARTS
    if unknown := set(names) - set(PARTS):
        raise SystemExit(f"There is no part {unknown.pop()!r}. Choose from {', '.join(PARTS)}.")
    # As pip does for an installed package, and has done for the peers.
    compileall.compile_dir(Path(__file__).parents[1] / "jupyterlab_ext" / "mantis_diff", quiet=1)
    print(f"Adapter: {renderer.adapter_name()}. Cores: {usable_cores()}.")
    if IS_QUICK:
        print("This is a quick run on small images. Its figures mean nothing.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            PARTS[name](Path(scratch))
