"""Numbers as people write them: either decimal mark, grouped thousands, degrees and minutes."""

import math
import re

_TIDY = str.maketrans(
    {"−": "-", "–": "-", "‑": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "º": "°", "˚": "°"}
    | {"′": "'", "’": "'", "´": "'", "″": '"', "”": '"', "\u200b": None, "\ufeff": None, "\u200e": None}
    | dict(zip("０１２３４５６７８９．，－＋", "0123456789.,-+", strict=True))
)
_PLAIN = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?")
_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_DEGREES = re.compile(rf"""([+-]?){_PART} ?°(?: ?{_PART} ?'?(?: ?(?<=[' ]){_PART} ?(?:"|''))?)?""")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def tidy(text: str) -> str:
    return text.translate(_TIDY).strip()


def parse_number(text: str, angle: bool = False) -> float | None:
    """The finite number in `text`, or None. A lone comma or point is a decimal mark."""
    text = tidy(text)
    if len(text) > 60:
        return None
    if _PLAIN.fullmatch(text):
        value = float(text.replace(",", "."))
        return value if math.isfinite(value) else None
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    if angle and (parts := _DEGREES.fullmatch(text)):
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts.groups()[1:])
        if minutes < 60 and seconds < 60:
            return (degrees + minutes / 60 + seconds / 3600) * (-1 if parts[1] == "-" else 1)
    return None


def could_be_thousands(text: str) -> bool:
    """True for the likes of 1,234 and 1.234."""
    return bool(_EITHER.fullmatch(text))


def decimal_mark(text: str) -> str:
    """The decimal mark that `text` proves, or an empty string."""
    if could_be_thousands(text) or parse_number(text) is None:
        return ""
    marks = re.findall("[.,]", text)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else ""
