"""Runs dualvol, and counts the checks that pass and fail."""

import subprocess
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]


@dataclass
class Harness:
    command: list[str]
    folder: Path
    passed: int = 0
    failed: int = 0

    def run(self, *arguments: str | Path) -> str:
        result = subprocess.run([*self.command, *arguments], capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stderr
        return result.stdout

    @contextmanager
    def case(self, name: str) -> Iterator[None]:
        """Goes on past a failure, so that one run shows them all."""
        try:
            yield
            self.passed += 1
        except Exception:
            self.failed += 1
            print(f"FAILED {name}\n{traceback.format_exc(limit=-1)}")


def volumes(points: Reals, tets: Indices) -> Reals:
    """The signed volume of each tet."""
    return np.linalg.det(points[tets[:, 1:4]] - points[tets[:, :1]]) / 6
