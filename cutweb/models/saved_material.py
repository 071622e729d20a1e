"""A calibrated material, as JSON: the same text serves as a file, in a link and in the browser's storage."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from cutweb.core.base import Refusal
from cutweb.core.laws import FORMS, Law, Tested
from cutweb.data import ck45
from cutweb.models.inputs import Input, Name, excerpt
from cutweb.tables.grids import detect_encoding

FORMAT, VERSION = "cutweb-material", 1
MAX_BYTES = 20_000
BUILT_IN = ck45.PATH.with_name("ck45-material.json")


class SavedMaterial(NamedTuple):
    """`error` is the cross-validated error of cutting and thrust, in per cent."""

    name: str
    law: Law
    error: tuple[float, ...]

    def to_json(self) -> dict[str, Any]:
        law = self.law
        head = {"format": FORMAT, "version": VERSION, "name": self.name, "form": law.form, "error": self.error}
        return head | {
            "cutting": law.cutting,
            "thrust": law.thrust,
            "slopes": law.slopes,
            "tested": law.tested._asdict(),
        }

    def dumps(self, indent: int | None = None) -> str:
        return json.dumps(self.to_json(), ensure_ascii=False, indent=indent, separators=None if indent else (",", ":"))


def _numbers(data: Any, name: str, count: int, low: float = -1e6, high: float = 1e6) -> Any:
    values = data.get(name) if isinstance(data, dict) else None
    if not isinstance(values, list) or len(values) != count:
        raise Refusal("material_field", "calibration", name=name)
    if not all(type(value) in (int, float) and low <= value <= high for value in values):
        raise Refusal("material_field", "calibration", name=name)
    return tuple(map(float, values))


@lru_cache(maxsize=8)
def loads(text: str) -> SavedMaterial:
    if len(text) > MAX_BYTES:
        raise Refusal("not_material", "calibration")
    try:
        data = json.loads(text.lstrip("\ufeff"))
    except (ValueError, RecursionError):
        raise Refusal("not_material", "calibration") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise Refusal("not_material", "calibration")
    if data.get("version") != VERSION:
        raise Refusal("material_version", "calibration", got=excerpt(json.dumps(data.get("version"))), known=VERSION)
    for name in ("name", "form"):
        if not isinstance(data.get(name), str) or (name == "form" and data[name] not in FORMS):
            raise Refusal("material_field", "calibration", name=name)
    form, count = data["form"], len(FORMS[data["form"]])
    floors = {"thickness": 1e-6, "speed": 1e-6, "rake": -60, "edge_radius": 0, "heat": -100}
    tested = Tested(*(tuple(sorted(_numbers(data.get("tested"), name, 2, low))) for name, low in floors.items()))
    cutting, thrust = _numbers(data, "cutting", count), _numbers(data, "thrust", 0 if form == "model" else count)
    if form == "model" and (min(cutting[0], cutting[4]) <= 0 or abs(cutting[3]) > 0.7):
        raise Refusal("material_field", "calibration", name="cutting")
    law = Law(form, cutting, thrust, tested, _numbers(data, "slopes", 2, 0, 2))
    return SavedMaterial(Name("calibration").parse(data["name"]), law, _numbers(data, "error", 2, 0, 1e300))


def read_file(data: bytes) -> SavedMaterial:
    return loads(data[: 4 * MAX_BYTES + 8].decode(detect_encoding(data[:MAX_BYTES]), errors="replace"))


@cache
def built_in() -> SavedMaterial:
    return read_file(BUILT_IN.read_bytes())


@dataclass(frozen=True)
class MaterialRecord(Input):
    """An input that holds a whole calibrated material, or nothing."""

    def parse(self, raw: Any) -> SavedMaterial | None:
        if raw is None or isinstance(raw, SavedMaterial):
            return raw
        return loads(str(raw)) if raw else None

    def write(self, value: SavedMaterial | None) -> str:
        return value.dumps() if value else ""

    def to_json(self, value: SavedMaterial | None) -> dict[str, Any] | None:
        return value.to_json() if value else None
