"""CSV that opens properly in Excel, and in which no text becomes a formula."""

import math
from collections.abc import Iterable, Sequence

from cutweb.text import Text

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def _cell(value: object, text: Text) -> str:
    """Text is always quoted and numbers never are, which the csv module cannot do with decimal commas."""
    if isinstance(value, int | float):
        return text.decimals(f"{value + 0:.15g}") if math.isfinite(value) else ""
    if not value:
        return ""
    written = str(value)
    if written.lstrip().startswith(_FORMULA_STARTS) or written.startswith(("\t", "\r")):
        written = "'" + written
    return '"' + written.replace('"', '""') + '"'


def write_csv(rows: Iterable[Sequence[object]], text: Text) -> str:
    """Text to save as UTF-8. Its mark tells Excel the encoding; Russian takes semicolons and decimal commas."""
    delimiter = ";" if text.language == "ru" else ","
    return "\ufeff" + "".join(delimiter.join(_cell(value, text) for value in row) + "\r\n" for row in rows)
