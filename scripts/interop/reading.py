"""dualvol must find the same mesh in every sample."""

import json

import meshio
import numpy as np
import samples
from harness import Harness


def check(harness: Harness) -> None:
    copy = harness.folder / "copy.vtu"
    for sample in samples.write_all(harness.folder, size=0.5):
        with harness.case(f"reading {sample.path.name}"):
            info = json.loads(harness.run("info", sample.path, "--json"))
            assert info["tets"] == sample.tets, (info, sample.tets)
            assert np.isclose(info["volume"], sample.volume, rtol=1e-6), (info, sample.volume)
            assert not any("overlaps" in finding or "unknown" in finding for finding in info["findings"]), info
            if sample.points is not None:
                harness.run("export", sample.path, "--mesh", copy)
                assert np.allclose(meshio.read(copy).points, sample.points, rtol=0, atol=1e-5)
