"""Dynamometer traces: LabVIEW .lvm files and delimited exports, read a chunk at a time."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutweb.core.base import Floats, Refusal
from cutweb.tables.grids import DELIMITERS, check_text, detect_encoding
from cutweb.tables.numbers import parse_number
from cutweb.text import Note, Term

MAX_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_VALUES = 16_000_000
MAX_CHANNELS = 32
_HEAD = 200_000  # bytes in which the header must end; also the longest line
_SECONDS = {"s": 1.0, "sec": 1.0, "с": 1.0, "ms": 1e-3, "мс": 1e-3, "µs": 1e-6, "us": 1e-6, "мкс": 1e-6, "min": 60.0}
_UNIT = re.compile(r"(?i)[(\[].*[)\]]|k?n|к?н|kgf|кгс|m?v|м?в|volts?|n\W?m|m?s|sec|м?с|-|")
_BRACKETED = re.compile(r"(.*?)(?:\s*[(\[]([^()\[\]]*)[)\]]|,\s*(\S+))")


@dataclass(frozen=True)
class Trace:
    """`time` is in seconds, or counts samples if `timed` is False."""

    time: Floats
    timed: bool
    names: list[str]
    units: list[str]
    channels: list[Floats]
    notes: list[Note]


class _Format(NamedTuple):
    """`start` is the first line of data, `used` the fields that hold numbers, `step` LabVIEW's Delta_X."""

    delimiter: str | None
    start: int
    used: list[int]
    names: list[str]
    units: list[str]
    step: float | None = None
    labview: bool = False


def _fields(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return re.findall(r"\S+(?:\s+[(\[][^)\]]*[)\]])?", line)
    if '"' in line:  # a quoted field may hold the delimiter
        return [
            f.strip().strip('"').strip() for f in re.split(re.escape(delimiter) + r'(?=(?:[^"]*"[^"]*")*[^"]*$)', line)
        ]
    return [field.strip() for field in line.split(delimiter)]


def _numeric(line: str, delimiter: str | None) -> tuple[int, ...]:
    fields = _fields(line[:4000], delimiter)
    return tuple(i for i, field in enumerate(fields) if " " not in field and parse_number(field) is not None)


def _labview(lines: list[str]) -> _Format:
    names_at = next((i for i, line in enumerate(lines) if line.startswith("X_Value")), None)
    start = next((i for i in range((names_at or 0) + 1, len(lines)) if lines[i].strip(" \t,;")), None)
    if names_at is None or start is None:
        raise Refusal("no_samples", "trace")
    delimiter = lines[names_at][7:8] or "\t"
    header = {fields[0]: fields for line in lines[:names_at] if (fields := _fields(line, delimiter))}
    names = _fields(lines[names_at], delimiter)
    used = [
        i for i in _numeric(lines[start], delimiter) if i == 0 or names[i : i + 1] not in (["X_Value"], ["Comment"])
    ]
    units = header.get("Y_Unit_Label", [""])[1:]
    step = parse_number([*header.get("Delta_X", [""]), ""][1])
    return _Format(delimiter, start, used, ["time", *names[1:]], ["s", *units], step, labview=True)


def _delimited(lines: list[str]) -> _Format:
    """The data is what the last lines look like; the lines just above it hold names and units."""
    tail = [line for line in lines if line.strip()][-9:]
    delimiter = next((d for d in DELIMITERS if 2 * sum(d in line for line in tail) > len(tail)), None)
    if delimiter == "," and all(re.search(r"\d\s+[-+]?\d", line) and "." not in line for line in tail[-2:]):
        delimiter = None  # spaces between numbers with decimal commas
    shapes = Counter(shape for line in tail if (shape := _numeric(line, delimiter)))
    if not shapes:
        raise Refusal("no_samples", "trace")
    shape = max(shapes, key=lambda shape: (shapes[shape], len(shape)))
    start = next(i for i, line in enumerate(lines) if _numeric(line, delimiter) == shape)
    above = [_fields(line, delimiter) for line in lines[:start] if line.strip(" \t,;")][-2:]
    above = [fields for fields in above if len(fields) > shape[-1]]
    units = above.pop() if len(above) == 2 and all(map(_UNIT.fullmatch, above[-1])) else []
    names = above[-1] if above else []
    if not units:
        parts = [_BRACKETED.fullmatch(name) for name in names]
        units = [part[2] or part[3] or "" if part else "" for part in parts]
        names = [part[1] if part else name for part, name in zip(parts, names, strict=True)]
    return _Format(delimiter, start, list(shape), names, [unit.strip("()[] ") for unit in units])


class TraceReader:
    """Call `feed` with each chunk of the file in turn, then `finish`."""

    def __init__(self, size: int) -> None:
        if size > MAX_BYTES:
            raise Refusal("too_large", "trace", limit=MAX_BYTES // 10**6)
        self._head, self._rest, self._encoding = b"", "", ""
        self._decoder: codecs.IncrementalDecoder | None = None
        self._format: _Format | None = None
        self._blocks: list[list[Floats]] = []
        self._line, self._rows, self._in_header = 0, 0, False
        self._notes: list[Note] = []

    def feed(self, chunk: bytes, last: bool = False) -> None:
        if self._decoder is None:
            self._head += chunk
            if len(self._head) < _HEAD and not last:
                return
            chunk, self._head = self._head, b""
            self._encoding = detect_encoding(chunk[:_HEAD])
            self._decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        text = self._rest + self._decoder.decode(chunk, last)
        end = len(text) if last else max(text.rfind("\n"), text.rfind("\r", 0, -2)) + 1
        if not last and text[end - 1 : end] == "\r" and text[end:].strip("\r") == "":
            end = 0
        text, self._rest = text[:end], text[end:]
        if len(self._rest) > _HEAD:
            raise Refusal("not_text", "trace")
        lines = text.replace("\r\r\n", "\n").replace("\x1a", "").splitlines()
        if self._format is None:
            check_text(text)
            head = [lines[0].lstrip("\ufeff"), *lines[1:2000]] if lines else [""]
            lines[:1] = head[:1]
            self._format = _labview(head) if head[0].startswith("LabVIEW Measurement") else _delimited(head)
            if not 0 < len(self._format.used) <= MAX_CHANNELS + 1:
                raise Refusal("too_many_channels" if self._format.used else "no_samples", "trace", limit=MAX_CHANNELS)
            self._line, lines = self._format.start, lines[self._format.start :]
        self._add(lines, self._format, last)

    def _add(self, lines: list[str], form: _Format, last: bool) -> None:
        limit = min(MAX_ROWS, MAX_VALUES // len(form.used))
        if not any(map(str.strip, lines)):
            self._line += len(lines)
            return
        try:
            if self._in_header:
                raise ValueError
            points = lines if form.delimiter == "," else "\n".join(lines).replace(",", ".").split("\n")
            block = np.loadtxt(
                points, delimiter=form.delimiter, usecols=form.used, ndmin=2, comments=None, quotechar='"'
            )
            if not np.isfinite(block).all():
                raise ValueError
        except ValueError:
            block = self._line_by_line(lines, form, last)
        self._line, self._rows = self._line + len(lines), self._rows + len(block)
        if self._rows > limit:
            raise Refusal("too_many_rows", "trace", limit=limit)
        self._blocks.append([column.copy() for column in block.T])

    def _line_by_line(self, lines: list[str], form: _Format, last: bool) -> Floats:
        """The slow way, which skips LabVIEW's repeated headers and names the cell at fault."""
        rows = []
        for number, line in enumerate(lines, start=self._line + 1):
            if form.labview and (self._in_header or line.startswith(("Channels", "Notes", "X_Value", "***"))):
                self._in_header = not line.startswith(("X_Value", "***End_Special"))
                continue
            if not line.strip(" \t,;"):
                continue
            fields = _fields(line[:4000], form.delimiter)
            cells = [fields[i] if i < len(fields) else "" for i in form.used]
            values = [parse_number(cell) for cell in cells]
            if None not in values:
                rows.append(values)
            elif (last and number == self._line + len(lines)) or not re.search(r"^\W*\d", line):
                if len(self._notes) < 5:  # a last line cut short, or a remark
                    self._notes.append(Note("files.read.skipped", {"rows": [number]}))
            else:
                at = values.index(None)
                place = {"row": number, "column": form.used[at] + 1, "name": self._name(form, form.used[at])}
                raise Refusal("cell_not_number" if cells[at] else "cell_empty", "trace", **place, got=cells[at][:40])
        return np.array(rows, dtype=float).reshape(-1, len(form.used))

    @staticmethod
    def _name(form: _Format, index: int) -> str:
        return (form.names[index][:40] if index < len(form.names) else "") or str(index + 1)

    def finish(self) -> Trace:
        self.feed(b"", last=True)
        form = self._format
        if form is None or self._rows < 2:
            raise Refusal("no_samples", "trace")
        columns = [np.concatenate([block.pop(0) for block in self._blocks]) for _ in form.used]
        names = [self._name(form, index) for index in form.used]
        units = [form.units[index][:20] if index < len(form.units) else "" for index in form.used]
        time, timed = np.arange(self._rows) * (form.step or 1.0), bool(form.step)
        clock = next((i for i, name in enumerate(names) if re.match(r"(?i)time|zeit|время|t$", name)), None)
        rises = (np.diff(columns[clock or 0]) >= 0).all() and np.ptp(columns[clock or 0]) > 0
        if len(columns) > 1 and (clock is not None or (rises and not form.labview)):
            first, unit, _ = columns.pop(clock or 0), units.pop(clock or 0), names.pop(clock or 0)
            if rises:
                time, timed = first * _SECONDS.get(unit.lower(), 1.0), True
        delimiter = Term("files.delimiter." + DELIMITERS.get(form.delimiter or "", "space"))
        notes = [
            Note("files.read.text", {"encoding": self._encoding.upper(), "delimiter": delimiter}),
            Note("files.read.samples" if timed else "files.read.untimed", {"count": self._rows, "names": names}),
        ]
        unread = (name[:30] for i, name in enumerate(form.names) if i not in form.used)
        if ignored := [name for name in unread if name not in ("", "time", "X_Value", "Comment")]:
            notes.append(Note("files.read.ignored", {"names": ignored[:20]}))
        return Trace(time, timed, names, units, columns, notes + self._notes)


def read_trace(data: bytes, chunk: int = 2_000_000) -> Trace:
    reader = TraceReader(len(data))
    for start in range(0, len(data), chunk):
        reader.feed(data[start : start + chunk])
    return reader.finish()
