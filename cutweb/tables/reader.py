"""The one reader of tables, for uploads, pastes and `--table`. It reports what it did, and never guesses silently."""

import math
import re
from typing import Any, NamedTuple

from cutweb.core.base import Quantity, Refusal
from cutweb.tables.grids import MAX_ROWS, Cell, Grid, grids
from cutweb.tables.headers import FORCE_UNITS, Column, Header, find_header, find_unit, unit_choices
from cutweb.tables.numbers import could_be_thousands, decimal_mark, parse_number, tidy
from cutweb.text import Note

Rows = tuple[tuple[float, ...], ...]
_HEADER_SEARCH = 100  # rows
_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|mean|average|итого?|всего|сумма|среднее)\W*")
_COMMENT = re.compile(r"#(\s|$)")  # not #DIV/0!, which is a broken test
_WITH_UNIT = re.compile(r"(.*[0-9.]) ?([^\W\d_][^\d]*)")


class Reading(NamedTuple):
    """Rows in the order and units of the columns asked for. `force_unit` is set only when forces keep their own."""

    rows: Rows
    force_unit: str
    notes: list[Note]


class _Layout(NamedTuple):
    grid: Grid
    header_row: int
    headers: dict[int, Header]

    @property
    def score(self) -> int:
        return len({header.column for header in self.headers.values()})


def _refuse(code: str, cell: Cell, column: Column, /, **details: Any) -> Refusal:
    place = {"row": cell.row, "column": cell.column, "name": column.key, "got": cell.text[:40]}
    return Refusal(code, "table", **place, **details)


def _layout(grid: Grid, columns: tuple[Column, ...]) -> _Layout:
    """The row that names the most columns."""
    best = _Layout(grid, 0, {})
    for index, row in enumerate(grid.rows[:_HEADER_SEARCH]):
        named = ((i, find_header(cell.text, columns)) for i, cell in enumerate(row) if not cell.text[:1].isdigit())
        best = max(best, _Layout(grid, index, {i: h for i, h in named if h}), key=lambda layout: layout.score)
        if best.score == len(columns):
            break
    return best


def _assign(layout: _Layout, columns: tuple[Column, ...]) -> dict[Column, int]:
    """Where each column stands; an exact name beats a recognised symbol."""
    row, places = layout.grid.rows[layout.header_row], {}
    for column in columns:
        found = [i for i, header in layout.headers.items() if header.column is column]
        found = [i for i in found if layout.headers[i].exact] or found
        if len(found) > 1:
            raise _refuse("column_twice", row[found[1]], column, first=row[found[0]].column)
        if found:
            places[column] = found[0]
    if missing := [column.key for column in columns if column.default is None and column not in places]:
        seen = [cell.text[:30] for cell in row if cell.text][:12]
        raise Refusal("columns_missing", "table", row=row[0].row, missing=missing, seen=seen)
    return places


def _at(row: list[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else Cell("", row[0].row, index + 1)


def _is_data(cell: Cell) -> bool:
    return bool(re.match(r"['\"]?[+-]?[.,]?[0-9]", tidy(cell.text)))


def _units(layout: _Layout, places: dict[Column, int], body: list[list[Cell]]) -> dict[Column, tuple[str, float]]:
    """The unit of each column that states one, in its header or in a row of units, which is taken off `body`."""
    header = layout.grid.rows[layout.header_row]
    written = [(c, header[i]._replace(text=layout.headers[i].unit)) for c, i in places.items()]
    while body and not any(_is_data(_at(body[0], i)) for i in places.values()):
        below = [(column, _at(body[0], i)) for column, i in places.items()]
        if not any(find_unit(cell.text, column.unit) for column, cell in below):
            if not all(find_header(cell.text, (column,)) for column, cell in below):
                break
            below = [(c, cell._replace(text=h.unit)) for c, cell in below if (h := find_header(cell.text, (c,)))]
        written += below
        del body[0]
    units: dict[Column, tuple[str, float]] = {}
    for column, cell in written:
        if cell.text.strip("-–— ()[]"):
            unit = find_unit(cell.text, column.unit)
            if unit is None:
                raise _refuse("unknown_unit", cell, column, allowed=unit_choices(column.unit))
            if units.setdefault(column, unit) != unit:
                raise _refuse("two_units", cell, column, first=units[column][0])
    return units


def _data_rows(
    layout: _Layout, places: dict[Column, int], body: list[list[Cell]]
) -> tuple[list[list[Cell]], list[int]]:
    """The rows that hold tests, and the numbers of those that hold notes, totals or the header again."""
    header, delimiter = layout.grid.rows[layout.header_row], layout.grid.delimiter
    rows: list[list[Cell]] = []
    skipped = []
    for row in body:
        filled = [cell for cell in row if cell.text]
        words = not any(_is_data(_at(row, i)) for i in places.values())
        if words and len(filled) > 1 and find_header(_at(row, next(iter(places.values()))).text, tuple(places)):
            if [cell.text for cell in filled] != [cell.text for cell in header if cell.text]:
                raise Refusal("second_table", "table", row=row[0].row)
        elif words and rows and delimiter != " " and all(_at(row, i).text for i in places.values()):
            words = False  # a test whose every value is a word, such as n/a
        if words or _COMMENT.match(filled[0].text) or _SUMMARY.fullmatch(filled[0].text):
            skipped.append(row[0].row)
        elif (delimiter in (",", " ") and filled[-1].column > len(header)) or (
            delimiter == " " and len(row) < len(header)
        ):
            raise Refusal("ragged_row", "table", row=row[0].row, count=len(row), expected=len(header))
        else:
            rows.append(row)
    if not rows:
        raise Refusal("no_rows", "table")
    if len(rows) > MAX_ROWS:
        raise Refusal("too_many_rows", "table", limit=MAX_ROWS)
    return rows, skipped


def _split_unit(cell: Cell, column: Column) -> tuple[Cell, tuple[str, float] | None]:
    """Take `mm` off `0.2 mm`, and the apostrophe that makes a spreadsheet's number text."""
    text = tidy(cell.text).removeprefix("'") or column.blank
    if column.unit == "°" and "°" in text:
        return cell._replace(text=text), ("°", 1.0)
    match = _WITH_UNIT.fullmatch(text[:80])
    unit = match and find_unit(match[2], column.unit)
    return cell._replace(text=match[1] if match and unit else text), unit or None


def _numbers(cells: list[Cell], column: Column, marks: set[str], delimiter: str, notes: list[Note]) -> list[float]:
    """One column's values. `1,234` is read by the marks that the other cells prove, or refused."""
    values = []
    for cell in cells:
        value = parse_number(cell.text, angle=column.unit == "°")
        if value is None:
            raise _refuse("cell_not_number" if cell.text else "cell_empty", cell, column)
        values.append(value)
    doubtful = [not cell.exact and could_be_thousands(cell.text) for cell in cells]
    sure = sorted(abs(value) for value, doubt in zip(values, doubtful, strict=True) if value and not doubt)
    for i, cell in enumerate(cells):
        mark = cell.text[-4:-3]
        if not doubtful[i] or marks == {mark} or (not marks and mark == "." and delimiter != ";"):
            continue
        if mark in marks or not marks or (sure and abs(values[i]) * math.sqrt(1000) > sure[-1] * 10):
            raise _refuse("cell_ambiguous", cell, column)
        if sure and abs(values[i]) * 1000 > 30 * sure[-1]:
            raise _refuse("cell_ambiguous", cell, column)
        values[i] = float(cell.text.replace(mark, ""))
        if (note := Note("files.read.thousands", {"name": column.key, "mark": mark})) not in notes:
            notes.append(note)
    return values


def _force_unit(places: dict[Column, int], units: dict[Column, tuple[str, float]]) -> str:
    """The first unit that the force columns state. Either all state one or none does."""
    forces = [column for column in places if column.unit == "N"]
    stated = [units[column][0] for column in forces if column in units]
    if stated and len(stated) < len(forces) and set(stated) != {"N"}:
        raise Refusal("force_unit_missing", "table", missing=[c.key for c in forces if c not in units], unit=stated[0])
    return stated[0] if stated else ""


def _headless(grid: Grid, columns: tuple[Column, ...]) -> Grid | None:
    if grid.rows and all(len(row) == len(columns) and all(map(_is_data, row)) for row in grid.rows):
        return grid._replace(rows=[[Cell(c.key, 0, i + 1) for i, c in enumerate(columns)], *grid.rows])
    return None


def _find_layout(data: bytes, columns: tuple[Column, ...], pasted: bool, notes: list[Note]) -> _Layout:
    candidates = [grid for grid in grids(data) if grid.rows]
    if not candidates:
        raise Refusal("no_rows", "table")
    layouts = [_layout(grid, columns) for grid in candidates]
    best = max(layouts, key=lambda layout: layout.score)
    if others := [la.grid.note.details["sheet"] for la in layouts if not la.grid.delimiter and la is not best]:
        notes.append(Note("files.read.other_sheets", {"sheets": others}))
    if best.score < 2:
        turned = max((_layout(grid.turned(), columns) for grid in candidates), key=lambda layout: layout.score)
        bare = next(filter(None, (_headless(grid, columns) for grid in candidates)), None) if pasted else None
        if turned.score < 2 and bare is None:
            raise Refusal("no_header", "table", expected=[column.key for column in columns])
        best = _layout(bare, columns) if bare else turned
        notes.append(Note("files.read.headless" if bare else "files.read.turned"))
    notes.insert(0, best.grid.note)
    return best


def read_table(
    data: bytes, columns: tuple[Column, ...], keep_force_unit: bool = False, pasted: bool = False
) -> Reading:
    """Read a CSV, TSV, text or xlsx file. Only a paste may lack a header; its columns are then taken in order."""
    notes: list[Note] = []
    layout = _find_layout(data, columns, pasted, notes)
    places, body = _assign(layout, columns), layout.grid.rows[layout.header_row + 1 :]
    header, units = layout.grid.rows[layout.header_row], _units(layout, places, body)
    rows, skipped = _data_rows(layout, places, body)
    split = {column: [_split_unit(_at(row, i), column) for row in rows] for column, i in places.items()}
    for column, pairs in split.items():
        for cell, unit in pairs:
            if unit and column not in units and unit[1] != 1 and not all(other for _, other in pairs):
                raise _refuse("two_units", cell, column, first=column.unit)
            if unit:
                units.setdefault(column, unit)
    marks = {decimal_mark(cell.text) for pairs in split.values() for cell, _ in pairs if not cell.exact} - {""}
    force_unit = _force_unit(places, units)
    force_unit = force_unit.removesuffix("/mm") if keep_force_unit else ""
    table: dict[str, list[float]] = {}
    for column in columns:
        if column not in places:
            table[column.key] = [float(column.default or 0)] * len(rows)
            notes.append(
                Note("files.read.default", {"name": column.key, "value": Quantity(table[column.key][0], column.unit)})
            )
            continue
        cells, unstated = [cell for cell, _ in split[column]], keep_force_unit and column.unit == "N"
        name, size = units.get(column, ("" if unstated else column.unit, 1.0))
        target = FORCE_UNITS[force_unit] if force_unit and column.unit == "N" else 1.0
        values = _numbers(cells, column, marks, layout.grid.delimiter, notes)
        for i, (cell, own) in enumerate(split[column]):
            factor = (
                (own[1] if own else size) / target * (table["width"][i] if name == "N/mm" and "width" in table else 1)
            )
            values[i] = values[i] if factor == 1 else float(f"{values[i] * factor:.14g}")
            if not column.limits[0] <= values[i] <= column.limits[1]:
                low, high = (Quantity(limit, column.unit) for limit in column.limits)
                raise _refuse("cell_out_of_limits", cell, column, low=low, high=high)
        table[column.key] = values
        details = {"name": column.key, "header": header[places[column]].text[:60], "unit": name}
        notes.append(
            Note("files.read." + ("column" if column in units else "assumed" if name else "unitless"), details)
        )
    if ignored := [cell.text[:30] for i, cell in enumerate(header) if cell.text and i not in places.values()]:
        notes.append(Note("files.read.ignored", {"names": ignored[:20]}))
    if skipped := [row[0].row for row in layout.grid.rows[: layout.header_row]] + skipped:
        notes.append(Note("files.read.skipped", {"rows": skipped[:20]}))
    notes.insert(1, Note("files.read.comma" if "," in marks else "files.read.point", {"count": len(rows)}))
    return Reading(tuple(zip(*table.values(), strict=True)), force_unit, notes)
