"""The kinds of input. One declaration gives a field, a link key, an argument, its checks and its reference entry."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from cutweb.core.base import Quantity, Refusal
from cutweb.tables.grids import MAX_ROWS
from cutweb.tables.headers import Column
from cutweb.tables.numbers import parse_number
from cutweb.tables.reader import Rows
from cutweb.text import Text


def shortest(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def excerpt(raw: object) -> str:
    return str(raw) if len(str(raw)) <= 40 else str(raw)[:40] + "…"


@dataclass(frozen=True)
class Input:
    """`when` is another input's key and the values for which this one matters, and `unless` those for which not.

    `rare` ones are folded away. `since` is the first version of links that had this key.
    """

    key: str
    group: str = field(default="", kw_only=True)
    rare: bool = field(default=False, kw_only=True)
    when: tuple[str, tuple[str, ...]] | None = field(default=None, kw_only=True)
    unless: tuple[str, tuple[str, ...]] | None = field(default=None, kw_only=True)
    default: Any = field(default=None, kw_only=True)
    since: int = field(default=1, kw_only=True)

    def parse(self, raw: Any) -> Any:
        """The value of a text or a value, or a Refusal that says what came and what is allowed."""
        raise NotImplementedError

    def write(self, value: Any) -> str:
        """The text for a link, which `parse` reads back exactly."""
        return str(value)

    def to_json(self, value: Any) -> Any:
        return value

    def matters(self, values: dict[str, Any]) -> bool:
        if self.unless and values[self.unless[0]] in self.unless[1]:
            return False
        return self.when is None or values[self.when[0]] in self.when[1]


@dataclass(frozen=True)
class Number(Input):
    """`limits` are hard, `valid` is the model's range of validity, and `slider` is start, end and step.

    With no default the field may stay empty, and the model works the value out: from a tool's code, if it has a
    `usual` value for when there is none.
    """

    symbol: str
    unit: str
    limits: tuple[float, float]
    slider: tuple[float, float, float] | None = None
    valid: tuple[float, float] | None = None
    whole: bool = False
    usual: float | None = None

    def parse(self, raw: Any) -> float | None:
        if self.default is None and (raw is None or str(raw).strip() == ""):
            return None
        value = parse_number(str(raw), angle=self.unit == "°")
        low, high = (Quantity(float(limit), self.unit) for limit in self.limits)
        if value is None:
            raise Refusal("not_number" if str(raw).strip() else "empty", self.key, got=excerpt(raw), low=low, high=high)
        if not low.value <= value <= high.value or (self.whole and value != int(value)):
            code = "not_whole" if self.whole else "out_of_limits"
            raise Refusal(code, self.key, got=excerpt(raw), low=low, high=high)
        return int(value) if self.whole else value + 0.0

    def write(self, value: float | None) -> str:
        return "" if value is None else shortest(value)


@dataclass(frozen=True)
class Choice(Input):
    options: tuple[str, ...]

    def parse(self, raw: Any) -> str:
        for option in self.options:
            if option.lower() == str(raw).strip().lower():
                return option
        raise Refusal("not_option", self.key, got=excerpt(raw), allowed=self.options)

    def label(self, value: str, text: Text, page: str) -> str:
        return text(text.scoped(page, f"option.{self.key}.{value}"))


@dataclass(frozen=True)
class Name(Input):
    longest: int = 60

    def parse(self, raw: Any) -> str:
        name = " ".join("".join(c for c in str(raw) if c.isprintable() or c.isspace()).split())
        if len(name) > self.longest:
            raise Refusal("too_long", self.key, limit=self.longest)
        return name


@dataclass(frozen=True)
class Table(Input):
    """In a link: the columns' keys, then each row, with commas between cells and semicolons between rows.

    `unit_key` names the input that holds the unit of the forces, where they are not converted to newtons.
    """

    columns: tuple[Column, ...]
    unit_key: str = ""

    def parse(self, raw: Any) -> Rows:
        return self._parse(raw if isinstance(raw, str) else tuple(map(tuple, raw)))

    @lru_cache(maxsize=4)  # noqa: B019  (declarations live for ever; a table comes again with each move of a slider)
    def _parse(self, raw: Any) -> Rows:
        if isinstance(raw, str):
            header, *raw = (line.split(",") for line in raw.split(";"))
            if header != (keys := [column.key for column in self.columns]):
                raise Refusal("no_header", self.key, expected=keys)
        if len(raw) > MAX_ROWS:
            raise Refusal("too_many_rows", self.key, limit=MAX_ROWS)
        return tuple(self._row(row, i) for i, row in enumerate(raw, start=1) if any(str(cell).strip() for cell in row))

    def _row(self, row: Sequence[Any], number: int) -> tuple[float, ...]:
        if len(row) != len(self.columns):
            raise Refusal("ragged_row", self.key, row=number, count=len(row), expected=len(self.columns))
        values = []
        for index, (cell, column) in enumerate(zip(row, self.columns, strict=True), start=1):
            value = (
                cell
                if isinstance(cell, float)
                else parse_number(str(cell).strip() or column.blank, angle=column.unit == "°")
            )
            if value is None or not column.limits[0] <= value <= column.limits[1]:
                code = (
                    "cell_out_of_limits"
                    if value is not None
                    else "cell_not_number"
                    if str(cell).strip()
                    else "cell_empty"
                )
                low, high = (Quantity(float(limit), column.unit) for limit in column.limits)
                raise Refusal(
                    code, self.key, row=number, column=index, name=column.key, got=excerpt(cell), low=low, high=high
                )
            values.append(value + 0.0)
        return tuple(values)

    @lru_cache(maxsize=4)  # noqa: B019
    def write(self, value: Rows) -> str:
        return ";".join(
            [",".join(column.key for column in self.columns), *(",".join(map(shortest, row)) for row in value)]
        )

    def to_json(self, value: Rows) -> list[dict[str, float]]:
        return [{column.key: cell for column, cell in zip(self.columns, row, strict=True)} for row in value]
