"""Recognising a column, and its unit, from its header."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from cutweb.tables.units import FORCE_UNITS as FORCE_UNITS
from cutweb.tables.units import find_unit as find_unit
from cutweb.tables.units import fold, is_unit
from cutweb.tables.units import unit_choices as unit_choices


@dataclass(frozen=True)
class Column:
    """A column of a table. `names` are other headers for it, joined by |. It is required unless it has a `default`
    or is `optional`, in which case it may be missing or have empty cells.

    `blank` is what an empty cell stands for, if anything. `weak` names mean other things in other labs, and serve only
    if nothing better is there; `hint` is a pattern that marks a header as likely. A `condition` is set, not measured.
    """

    key: str
    symbol: str
    unit: str
    limits: tuple[float, float]
    names: str = ""
    default: float | None = None
    blank: str = ""
    optional: bool = False
    weak: str = ""
    hint: str = ""
    condition: bool = False

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional


class Header(NamedTuple):
    """`unit` is as written. `exact` is False when only a part of the header was recognised.

    The lower the `doubt`, the better the match. A `repeat` is one of several numbered readings of a quantity, and an
    `axis` names only a dynamometer's channel.
    """

    column: Column
    unit: str
    exact: bool
    doubt: float = 0.0
    repeat: bool = False
    axis: bool = False


def _folded(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


LIKELY = 3.0  # the doubt from which a match rests on a hint alone
_GENERIC = _folded("force forces angle component сила силы угол составляющая усилие roughness шероховатость")
_MEANS = _folded("mean avg ave av average averaged среднее средняя ср сред")
_FILLER = _MEANS | _folded("measured meas exp experimental actual value values the of измеренная измеренное эксп опыт")
_REPEAT = re.compile(r"(?i)(.+?)[ _]?(?:(?:run|rep|trial|test|№|#|r)[ _]?)?[1-9]")
# What a lab keeps beside a quantity, and which is not that quantity.
_ASIDE = _folded(
    "std stdev sd dev deviation σ max min maximum minimum peak rms var variance error err predicted pred calc "
    "calculated model fit fitted simulated fem "
    "sn s/n ratio coded level specific ско откл макс мин расч расчётная погрешность код"
)
_ANOTHER = re.compile(r"(?<!uncut )(?<!undeformed )chip|wear|стружк|износ|time|время|work|заготовк")


@cache
def _names(column: Column) -> dict[str, float]:
    """Each name, folded, with its doubt."""
    strong = {fold(name): 0.0 for name in (column.key, column.symbol, *column.names.split("|")) if name}
    return {fold(name): 2 + i / 100 for i, name in enumerate(column.weak.split("|")) if name} | strong


def _by_name(name: str, column: Column) -> Header | None:
    known, everything = _names(column), re.findall(r"[^\s_,;:]+", name)
    if fold(name) not in known and any(fold(word) in _ASIDE for word in everything):
        return None
    words = [word for word in everything if fold(word) not in _FILLER] or everything
    whole, bonus = fold("".join(words)), 0.05 * any(fold(word) in _MEANS for word in everything)

    def found(key: str, doubt: float) -> Header:
        axis = key in ("fx", "fy", "fz")
        return Header(column, "", doubt < 1, known[key] + doubt - bonus, axis=axis)

    if fold(name) in known or whole in known:
        written = (column.symbol, *column.names.split("|"), *column.weak.split("|"))
        return found(whole if whole in known else fold(name), 0.3 * (len(whole) == 1 and words[0] not in written))
    for symbol, rest in ((words[-1], words[:-1]), (words[0], words[1:])) if len(words) > 1 else ():
        named = fold("".join(rest))
        if named in known and len(named) > 3 and (len(fold(symbol)) <= 3 or fold(symbol) in known):
            return found(named, 0.1 * (fold(symbol) not in known))  # the words outweigh a symbol
        if fold(symbol) in known and all(fold(word) in _GENERIC for word in rest):
            return found(fold(symbol), 1)
    if not column.condition and (parts := _REPEAT.fullmatch(name)) and (inner := _by_name(parts[1], column)):
        return inner._replace(doubt=inner.doubt + 0.5, repeat=True)
    lower = name.casefold()
    if column.hint and re.search(column.hint, lower) and not names_another_thing(lower):
        return None if column.unit != "N" and re.search("force|сил", lower) else Header(column, "", False, LIKELY)
    return None


def _match(text: str, column: Column, columns: tuple[Column, ...]) -> Header | None:
    name, unit, strange = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text).strip(" ,/"), "", ""
    for aside in (part.strip() for inner in re.findall(r"[(\[]([^()\[\]]*)[)\]]", text) for part in inner.split(",")):
        if find_unit(aside, column.unit):
            unit = aside
        elif fold(aside) in _FILLER | _ASIDE - {"min"} or any(fold(aside) in _names(other) for other in columns):
            if is_unit(aside) and fold(aside) not in _names(column):
                return None
            name += " " + aside
        elif is_unit(aside):
            return None
        elif aside.strip("-–— "):
            strange = aside
    readings = [(name, unit or strange)]
    for cut in re.finditer(r" in | в |[,/_ ]|(?=°)", name) if not unit else ():
        before, after = name[: cut.start()], name[cut.end() :].strip()
        if find_unit(after, column.unit):
            readings.append((before, after))
        elif cut[0] == "," and " " not in after and not any(fold(after) in _names(other) for other in columns):
            if is_unit(after):
                return None
            readings.append((before, after))
    found = []
    for words, written in readings:
        if words.strip() and (header := _by_name(words.strip(), column)):
            fitting = -0.1 if find_unit(written, column.unit) else 0.8 if written else 0.0
            found.append(header._replace(unit=written, doubt=header.doubt + fitting))
    return min(found, key=lambda header: header.doubt, default=None)


@lru_cache(maxsize=1024)
def candidates(text: str, columns: tuple[Column, ...]) -> tuple[Header, ...]:
    """Every column that a header could name, the likeliest first."""
    text = " ".join(unicodedata.normalize("NFKC", text[:200].replace("º", "°")).split())
    text = re.sub("^[A-H]: ?(?=[^\\W\\d]{3})", "", text)  # a factor's letter, as in `A:Speed`
    if not text or len(text) > 100:
        return ()
    found = (_match(text, column, columns) for column in columns)
    return tuple(sorted(filter(None, found), key=lambda header: header.doubt))


def find_header(text: str, columns: tuple[Column, ...]) -> Header | None:
    """Read the likes of `Pz`, `Thickness a (mm)`, `Толщина среза, мкм`, `Fc_mean` and `speed_m/min`."""
    return next(iter(candidates(text, columns)), None)


def names_another_thing(text: str) -> bool:
    """Whether a header is about the chip, the wear or the like, and so is no condition of the cut."""
    return bool(_ANOTHER.search(text.casefold()))


def stated_unit(text: str, ours: str, loosely: bool = False) -> str:
    """A unit for `ours` in brackets or after a comma; `loosely`, after a word such as "in" or at the end too."""
    pattern = r"(?:[(\[,]|\bin |\bв |: )\s*([^()\[\],;\s]+)" + r"|\s([^()\[\],;\s]+)$" * loosely
    written = (match[1] or match[match.lastindex or 1] for match in re.finditer(pattern, text[:300]))
    return next((unit for unit in written if find_unit(unit, ours)), "")
