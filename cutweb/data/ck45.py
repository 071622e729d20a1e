"""Orthogonal cutting tests on Ck45 (AISI 1045, steel 45): dry, uncoated carbide, rake 0°, forces per mm of width.

Means over repeats from Klippel, Süssmaier, Zhang, Kuffa and Wegener (2024), Int J Adv Manuf Technol 135:2871–2908,
doi:10.1007/s00170-024-14597-2. Model-transcribed from a third party's extraction, not from the paper;
15 conditions agree within 0.4 % with a second extraction.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

PATH = Path(__file__).with_name("ck45-orthogonal.csv")


@cache
def columns() -> dict[str, NDArray[np.float64]]:
    header, *rows = (line.split(",") for line in PATH.read_text(encoding="utf-8").splitlines())
    return dict(zip((name.split()[0] for name in header), np.array(rows, dtype=float).T, strict=True))
