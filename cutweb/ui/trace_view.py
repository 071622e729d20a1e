"""A dynamometer trace on its way to becoming one row of the calibration table."""

from typing import Any

import numpy as np

from cutweb.core.base import Refusal
from cutweb.core.signals import Windows, envelope, mean_force, propose_windows
from cutweb.models.calibration import COLUMNS
from cutweb.models.inputs import Number, shortest
from cutweb.tables.headers import find_header, find_unit
from cutweb.tables.traces import Trace
from cutweb.text import Text
from cutweb.ui import fragments

SCALE = Number("scale", "", "", (-1e9, 1e9), default=1)
_BINS = 600
_SIDES = ("cutting_force", "thrust_force")


def _guess_channels(trace: Trace) -> list[int]:
    """By name where the names tell, else in order."""
    found = {header.column.key: i for i, name in enumerate(trace.names) if (header := find_header(name, COLUMNS))}
    rest = [i for i in range(len(trace.names)) if i not in (found.get(side) for side in _SIDES)]
    return [found[side] if side in found else rest.pop(0) if rest else 0 for side in _SIDES]


def describe(trace: Trace, text: Text) -> dict[str, Any]:
    """Each channel's envelope, with proposed windows (as shares of the record), channels and scales."""
    count, windows = len(trace.time), propose_windows(trace.channels)
    channels = []
    for name, unit, values in zip(trace.names, trace.units, trace.channels, strict=True):
        low, high = envelope(values, _BINS)
        size = find_unit(unit, "N")
        scale = (size[1] if size else 1) * (-1 if mean_force(values, windows, 1)[0] < 0 else 1)
        channels.append(
            {"name": name, "unit": unit, "low": low.tolist(), "high": high.tolist(), "scale": shortest(scale)}
        )
    return {
        "channels": channels,
        "chosen": _guess_channels(trace),
        "times": trace.time[np.linspace(0, count - 1, _BINS + 1).astype(int)].tolist(),
        "timed": trace.timed,
        "steady": [end / count for end in windows.steady],
        "zero": [end / count for end in windows.zero] if windows.zero else None,
        "notes": fragments.notes(trace.notes, text),
    }


def means(trace: Trace, request: dict[str, Any], text: Text) -> dict[str, Any]:
    """The two mean forces for the windows, channels and scales that the user has set."""
    count = len(trace.time)

    def samples(shares: list[float]) -> tuple[int, int]:
        start = min(max(round(min(shares) * count), 0), count - 1)
        return start, max(min(round(max(shares) * count), count), start + 1)

    windows = Windows(samples(request["steady"]), samples(request["zero"]) if request["zero"] else None)
    if windows.zero and windows.zero[0] < windows.steady[1] and windows.steady[0] < windows.zero[1]:
        raise Refusal("windows_overlap", "trace")
    chosen = zip(request["chosen"], request["scales"], strict=True)
    found = [mean_force(trace.channels[index], windows, SCALE.parse(scale) or 0.0) for index, scale in chosen]
    shown = [f"{text.quantity(mean, 'N')} ± {text.quantity(spread, 'N', 2)}" for mean, spread in found]
    return {"forces": {side: f"{mean:.6g}" for side, (mean, _) in zip(_SIDES, found, strict=True)}, "shown": shown}
