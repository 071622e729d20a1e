"""Recognising a column, and its unit, from its header."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

FORCE_UNITS = {"N": 1.0, "kN": 1000.0, "daN": 10.0, "kgf": 9.80665, "lbf": 4.4482216152605}

# For each unit of ours: the units a file may use, each with its size and spellings.
_UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "mm": {
        "mm": (1, "mm|мм|millimetres|millimeters|mm/rev|мм/об"),
        "µm": (1e-3, "µm|um|мкм|micron|microns"),
        "cm": (10, "cm|см"),
        "m": (1000, "m|м"),
        "in": (25.4, "in|inch|inches|дюйм"),
    },
    "°": {"°": (1, "°|deg|degree|degrees|grad|град|градус|градусы|градусах"), "rad": (180 / math.pi, "rad|рад")},
    "m/min": {
        "m/min": (1, "m/min|м/мин|mpm|m min"),
        "m/s": (60, "m/s|м/с"),
        "mm/s": (0.06, "mm/s|мм/с"),
        "ft/min": (0.3048, "ft/min|sfm|фут/мин"),
    },
    "N": {
        "N": (1, "n|н|newton|newtons"),
        "kN": (1000, "kn|кн"),
        "daN": (10, "dan|дан"),
        "kgf": (FORCE_UNITS["kgf"], "kgf|kp|kg|кгс|кг"),
        "lbf": (FORCE_UNITS["lbf"], "lbf|фунт-сила"),
        "N/mm": (1, "n/mm|н/мм"),
    },
}
# Cyrillic letters that are typed for the Latin ones they look like.
_LOOK_ALIKES = str.maketrans("рхуасеоё", "pxyaceoe")


@dataclass(frozen=True)
class Column:
    """A column of a table. `names` are other headers for it, joined by |. Without a default it is required.

    `blank` is what an empty cell stands for, if it may be empty.
    """

    key: str
    symbol: str
    unit: str
    limits: tuple[float, float]
    names: str = ""
    default: float | None = None
    blank: str = ""


class Header(NamedTuple):
    """`unit` is as written. `exact` is False when only a symbol in a longer header was recognised."""

    column: Column
    unit: str
    exact: bool


def _fold(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().translate(_LOOK_ALIKES)
    return re.sub(r"[\s_\-.:*?#$\\{}'\"\u200b\ufeff]+", "", text)


@cache
def _names(columns: tuple[Column, ...]) -> dict[str, Column]:
    return {_fold(name): c for c in columns for name in (c.key, c.symbol, *c.names.split("|")) if name}


@cache
def _spellings(unit: str) -> dict[str, tuple[str, float]]:
    return {_fold(word): (name, size) for name, (size, words) in _UNITS[unit].items() for word in words.split("|")}


def find_unit(written: str, ours: str) -> tuple[str, float] | None:
    """The name of a written unit and its size in ours."""
    return _spellings(ours).get(_fold(written.strip(" ()[]")))


def unit_choices(ours: str) -> list[str]:
    return list(_UNITS[ours])


def _by_name(name: str, columns: tuple[Column, ...]) -> tuple[Column, bool] | None:
    known = _names(columns)
    if column := known.get(_fold(name)):
        return column, True
    words = name.replace(",", " ").split()
    if len(words) < 2:
        return None
    for symbol, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
        column = known.get(_fold(symbol))
        if column and known.get(_fold("".join(rest))) is column:
            return column, True
    last = known.get(_fold(words[-1]))
    return (last, False) if last and len(_fold(words[-1])) <= 2 and _fold(words[0]) in _GENERIC else None


_GENERIC = {_fold(word) for word in ("force", "angle", "measured", "mean", "сила", "угол", "составляющая", "усилие")}


def find_header(text: str, columns: tuple[Column, ...]) -> Header | None:
    """Read the likes of `Pz`, `Thickness a (mm)`, `Толщина среза, мкм` and `speed_m/min`."""
    text = " ".join(unicodedata.normalize("NFKC", text[:200].replace("º", "°")).split())
    if not text or len(text) > 100:
        return None
    if found := _by_name(text, columns):
        return Header(found[0], "", found[1])
    if bracketed := re.fullmatch(r"(.+?),? ?[(\[]([^()\[\]]*)[)\]]", text):
        inner = find_header(bracketed[1], columns)
        if inner and _names(columns).get(_fold(bracketed[2])) is inner.column:
            return inner
        return inner and inner._replace(unit=bracketed[2].strip() or inner.unit)
    for cut in re.finditer(r" in | в |[,/_ ]|(?=°)", text):
        name, unit = text[: cut.start()], text[cut.end() :].strip()
        inner = find_header(name, columns) if name.endswith(")") else None
        found = (inner.column, inner.exact) if inner else _by_name(name, columns)
        if found and (find_unit(unit, found[0].unit) or (cut[0] == "," and " " not in unit)):
            return Header(found[0], unit, found[1])
    return None
