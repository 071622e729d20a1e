"""Reducing a dynamometer trace to mean forces (our extension). Time and memory are linear in its length."""

from typing import NamedTuple

import numpy as np

from cutweb.core.base import Floats

_BINS = 400


class Windows(NamedTuple):
    """Sample numbers, end excluded. `zero` is None where the tool never leaves the cut."""

    steady: tuple[int, int]
    zero: tuple[int, int] | None


def bin_starts(count: int, bins: int) -> Floats:
    return np.linspace(0, count, min(bins, count), endpoint=False).astype(int)


def envelope(values: Floats, bins: int) -> tuple[Floats, Floats]:
    """The least and greatest value of each bin, so that a plot keeps every spike."""
    starts = bin_starts(len(values), bins)
    return np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)


def _middle(values: Floats) -> Floats:
    return np.sort(values, axis=-1)[..., values.shape[-1] // 2]


def _longest_run(flags: Floats) -> tuple[int, int]:
    edges = np.flatnonzero(np.diff(np.concatenate([[0], flags.astype(int), [0]])))
    longest = int(np.argmax(edges[1::2] - edges[::2]))
    return int(edges[2 * longest]), int(edges[2 * longest + 1])


def propose_windows(channels: list[Floats]) -> Windows:
    """Find the cut as the longest stretch away from the idle level, and trim its entry and exit.

    Idle is whichever end of the record lies nearer zero. The channel with the clearest step decides.
    """
    count = len(channels[0])
    if count < 20:
        return Windows((0, count), None)
    starts = bin_starts(count, min(_BINS, count // 4))
    bounds = np.append(starts, count)
    means = np.stack([np.add.reduceat(channel, starts) / np.diff(bounds) for channel in channels])
    edge = max(len(starts) // 50, 1)
    head, tail = _middle(means[:, :edge]), _middle(means[:, -edge:])
    rest: Floats = np.where(np.abs(head) <= 1.5 * np.abs(tail), head, tail)
    away = np.abs(means - rest[:, None])
    step = np.sort(away, axis=1)[:, -max(len(starts) // 25, 2)]
    clarity = step / (_middle(np.abs(np.diff(means))) + 1e-6 * step + 1e-300)
    # A ramp (a counter, a drifting temperature) has no level part; a cut has two.
    level = ((away < 0.2 * step[:, None]) | (away > 0.7 * step[:, None])).mean(axis=1) > 0.6
    clarity = np.where(level, clarity, 0)
    best = int(np.argmax(clarity))
    if clarity[best] < 8:
        return Windows((count // 10, count - count // 10), None)
    first, last = _longest_run(away[best] > 0.5 * step[best])
    plateau = _middle(away[best, first:last])
    settled = first + np.flatnonzero(np.abs(away[best, first:last] - plateau) <= 0.08 * plateau)
    idle = away[best] < 0.08 * plateau
    before = idle & (np.arange(len(idle)) < first)

    def trimmed(start: int, end: int) -> tuple[int, int]:
        margin = (bounds[end] - bounds[start]) // 8
        return int(bounds[start] + margin), int(bounds[end] - margin)

    zero = trimmed(*_longest_run(before if before.sum() >= 2 else idle)) if idle.any() else None
    return Windows(trimmed(settled[0], settled[-1] + 1), zero)


def mean_force(values: Floats, windows: Windows, scale: float) -> tuple[float, float]:
    """The steady mean above the zero level, and the steady part's standard deviation, both scaled."""
    steady = values[slice(*windows.steady)]
    zero = values[slice(*windows.zero)].mean() if windows.zero else 0.0
    return float(scale * (steady.mean() - zero)), float(abs(scale) * steady.std())
