"""Work materials by grade. docs/models/materials.md gives the source of each column.

Every equivalence between EN, AISI and GOST names is recalled, and only the nearest.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

# Young's modulus in MPa: customary design values, recalled.
MODULI = {
    "steel": 210_000.0,
    "free-cutting": 210_000.0,
    "stainless": 200_000.0,
    "grey-iron": 110_000.0,
    "ductile-iron": 170_000.0,
    "aluminium": 71_000.0,
    "brass": 97_000.0,
    "copper": 117_000.0,
    "titanium": 114_000.0,
    "nickel": 205_000.0,
}


class Grade(NamedTuple):
    """Strengths and Kienzle's `unit_force` in MPa; thermal properties in SI units, at room temperature.

    `group` is the letter of ISO 513. `known` is `measured`, `handbook` or `recalled`. A grade with no tensile
    strength has a `hardness`. `second_opinion` is another handbook's specific force over this one's, at 0.2 mm.
    """

    key: str
    group: str
    family: str
    en: str
    aisi: str
    gost: str
    other_names: tuple[str, ...]
    state: str
    known: str
    tensile_strength: float | None
    yield_strength: float | None
    elongation: float | None
    hardness: str
    strength_source: str
    unit_force: float
    exponent: float
    second_opinion: float | None
    density: float
    conductivity: float
    specific_heat: float
    thermal_source: str

    @property
    def diffusivity(self) -> float:
        """In mm²/s."""
        return 1e6 * self.conductivity / (self.density * self.specific_heat)

    @property
    def elastic_modulus(self) -> float:
        return MODULI[self.family]


def _optional(cell: str) -> float | None:
    return float(cell) if cell else None


def _grade(cells: dict[str, str]) -> Grade:
    return Grade(
        key=cells["key"],
        group=cells["group"],
        family=cells["family"],
        en=cells["en"],
        aisi=cells["aisi"],
        gost=cells["gost"],
        other_names=tuple(filter(None, cells["other_names"].split("|"))),
        state=cells["state"],
        known=cells["known"],
        tensile_strength=_optional(cells["tensile_strength"]),
        yield_strength=_optional(cells["yield_strength"]),
        elongation=_optional(cells["elongation"]),
        hardness=cells["hardness"],
        strength_source=cells["strength_source"],
        unit_force=float(cells["unit_force"]),
        exponent=float(cells["exponent"]),
        second_opinion=_optional(cells["second_opinion"]),
        density=float(cells["density"]),
        conductivity=float(cells["conductivity"]),
        specific_heat=float(cells["specific_heat"]),
        thermal_source=cells["thermal_source"],
    )


@cache
def grades() -> dict[str, Grade]:
    """By key. Of several states of one grade, the first is the one that its bare name means."""
    text = Path(__file__).with_name("grades.csv").read_text(encoding="utf-8")
    header, *rows = (line.split(",") for line in text.splitlines())
    return {row[0]: _grade(dict(zip(header, row, strict=True))) for row in rows}
