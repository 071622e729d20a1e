"""One turning pass, and the most productive regime for it."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from cutweb.core.angles import RakeFace
from cutweb.core.base import Floats, Quantity, Refusal, sind
from cutweb.core.planning import LIMITS, Limits, Plan
from cutweb.core.section import Cut
from cutweb.core.turning import SUPPORTS, Pass, PassResult
from cutweb.models import shared
from cutweb.models.inputs import Choice, Number
from cutweb.models.spec import Model, Preset, Result, Working
from cutweb.text import Term

_plan = lru_cache(maxsize=8)(Plan)
_PLANNED = ("best_feed", "best_speed", "best_depth", "best_removal_rate", "binding_limit")


class Detail(NamedTuple):
    cut: Cut
    plan: Plan
    usage: Floats


def _names(limits: tuple[str, ...] | list[str]) -> list[Term]:
    return [Term(f"turning.word.{name}") for name in limits]


def _work(w: Working, v: Any, cut: Cut, job: Pass, result: PassResult) -> None:
    w.give("cut_area", cut.area, "")
    shared.work_colwell(w, cut, "flow_angle")
    w.give("dynamic_rake", job.face.dynamic_rake(result.flow_angle), "")
    w.give("cutting_force", result.cutting_force, "")
    sign = (
        1
        if result.feed_force * sind(90 - result.flow_angle) + result.passive_force * sind(result.flow_angle) >= 0
        else -1
    )
    w.step("thrust", "P_xy", "N", sign * (result.feed_force**2 + result.passive_force**2) ** 0.5, "", "extension")
    w.let("c", SUPPORTS[v.support])
    w.step("compliance", "w", "µm/N", job.compliance, "1000·64·{L}^(3) / ({c}·{E}·π·{D}^(4))", "extension")
    w.give("cusp_height", cut.cusp_height, shared.cusp_formula(cut))
    share = "·{Rz_i} / (1000·{t})" if v.initial_rz < 1000 * v.depth else ""
    for key, formula in {
        "feed_force": "{P_xy}·cos({η})",
        "passive_force": "{P_xy}·sin({η})",
        "power": "{P_z}·{v} / 60000",
        "torque": "{P_z}·{D} / 2000",
        "spindle_speed": "1000·{v} / (π·{D})",
        "removal_rate": "{v}·{A}·(1 − {t} / {D})",
        "time": "60·{L} / ({S}·{n})",
        "deflection": "{w}·√({P_z}^(2) + {P_y}^(2))",
        "diameter_error": "2·{P_y}·({w} + 1 / {j})",
        "rz": "{h_1} + |{P_y}|·({w} + 1 / {j})" + share + " + {Rz_e}",
    }.items():
        w.give(key, getattr(result, key), formula)


def _work_plan(w: Working, v: Any, plan: Plan) -> None:
    best = plan.optimum
    if best is None:
        conflict = plan.conflict()
        w.warn("limits_conflict" if len(conflict) > 1 else "limit_unreachable", names=_names(conflict))
        return
    if best.feed > v.nose_radius > 0:
        w.warn("best_feed_heavy")
    w.give("best_feed", best.feed, "")
    w.give("best_speed", best.other if v.map == "speed" else v.speed)
    w.give("best_depth", best.other if v.map == "depth" else v.depth)
    w.give("best_removal_rate", best.result.removal_rate)
    w.give("binding_limit", ",".join(best.binding) or "range")


def compute(w: Working, v: Any) -> None:
    if 2 * v.depth >= v.diameter:
        raise Refusal("deeper_than_bar", "depth", limit=Quantity(v.diameter / 2, "mm"))
    if v.min_speed > v.max_speed:
        raise Refusal("range_reversed", "min_speed")
    cut, face = shared.cut_of(w, v), RakeFace.from_orthogonal(v.edge_angle, v.rake, v.inclination)
    resistance = shared.resistance_of(w, v, flank_wear=v.flank_wear)
    modulus = w.settle("elastic_modulus", shared.material_of(v).elastic_modulus)
    job = Pass(
        cut.tool, face, resistance, v.diameter, v.length, v.support, modulus, v.stiffness, v.initial_rz, v.edge_rz
    )
    result = job.run(v.feed, v.depth, v.speed)
    _work(w, v, cut, job, result)
    limits = Limits(
        v.max_rz, v.max_power, v.max_torque, v.max_spindle_speed, v.max_deflection, v.min_speed, v.max_speed
    )
    usage = limits.usage(result, v.speed)
    if broken := [name for name, share in zip(LIMITS, usage, strict=True) if share > 1 + 1e-6]:
        w.warn("limits_broken", names=_names(broken))
    plan = _plan(job, limits, v.map, v.depth if v.map == "speed" else v.speed)
    if w.only in ("", *_PLANNED):
        _work_plan(w, v, plan)
    rake = w.results["dynamic_rake"]
    if abs(rake) > 40:
        w.warn("rake_clipped")
    shared.warn_force_model(w, v, v.feed * sind(v.edge_angle), v.speed, rake)
    w.detail = Detail(cut, plan, usage)


MODEL = Model(
    "turning",
    inputs=(
        replace(shared.FEED, default=0.25, slider=(0.02, 1, 0.01)),
        shared.DEPTH,
        shared.SPEED,
        Choice("map", ("speed", "depth"), default="speed", group="regime"),
        Number("max_rz", "Rz_max", "µm", (0.01, 1e4), (1, 80, 0.5), default=20, group="limits"),
        Number("max_deflection", "y_max", "µm", (0.01, 1e6), (2, 200, 1), default=30, group="limits"),
        Number("max_power", "N_max", "kW", (0.01, 1000), (0.5, 30, 0.1), default=7.5, group="limits"),
        Number("max_torque", "M_max", "N·m", (0.01, 1e6), (10, 500, 5), default=80, group="limits"),
        Number("max_spindle_speed", "n_max", "rev/min", (1, 100_000), (200, 6000, 50), default=2000, group="limits"),
        replace(shared.SPEED, key="min_speed", symbol="v_min", default=150, group="limits"),
        replace(shared.SPEED, key="max_speed", symbol="v_max", default=350, group="limits"),
        Number("diameter", "D", "mm", (1, 5000), (10, 200, 1), default=60, group="bar"),
        Number("length", "L", "mm", (1, 20_000), (20, 800, 5), default=160, group="bar"),
        Choice("support", tuple(SUPPORTS), default="chuck", group="bar"),
        *shared.material_inputs(),
        replace(shared.EDGE_ANGLE, default=95),
        replace(shared.MINOR_EDGE_ANGLE, default=5),
        shared.NOSE_RADIUS,
        shared.RAKE,
        replace(shared.INCLINATION, rare=True),
        replace(shared.EDGE_RADIUS, default=0.038, rare=True),
        Number("flank_wear", "h_z", "mm", (0, 3), (0, 0.6, 0.01), default=0, rare=True),
        *(replace(item, rare=True) for item in (shared.INITIAL_RZ, shared.EDGE_RZ, shared.STIFFNESS)),
        Number("elastic_modulus", "E", "MPa", (1000, 1e6), rare=True),
    ),
    results=(
        Result("cutting_force", "P_z", "N", "extension", True),
        Result("power", "N_c", "kW", "extension", True),
        Result("rz", "Rz", "µm", "extension", True),
        Result("removal_rate", "Q", "cm³/min", "extension", True),
        Result("feed_force", "P_x", "N", "extension"),
        Result("passive_force", "P_y", "N", "extension"),
        Result("torque", "M", "N·m", "extension"),
        Result("spindle_speed", "n", "rev/min", "extension"),
        Result("time", "T", "s", "extension"),
        Result("deflection", "y", "µm", "extension"),
        Result("diameter_error", "ΔD", "µm", "extension"),
        Result("cut_area", "A", "mm²", "extension"),
        Result("cusp_height", "h_1", "µm", "extension"),
        Result("flow_angle", "η", "°", "extension"),
        Result("dynamic_rake", "γ_d", "°", "extension"),
        Result("best_feed", "S*", "mm/rev", "extension"),
        Result("best_speed", "v*", "m/min", "extension"),
        Result("best_depth", "t*", "mm", "extension"),
        Result("best_removal_rate", "Q*", "cm³/min", "extension"),
        Result("binding_limit", "", "", "extension"),
    ),
    compute=compute,
    presets=(
        Preset("roughing", {"max_rz": 80, "max_deflection": 100, "map": "depth", "feed": 0.3, "depth": 2.5}),
        Preset("finishing", {"max_rz": 6.3, "depth": 0.5, "feed": 0.12, "speed": 300}),
        Preset(
            "slender",
            {"diameter": 30, "length": 300, "support": "chuck-centre", "map": "depth", "depth": 1, "speed": 170},
        ),
        *shared.HOLDERS,
    ),
    questions=({"max_power": 4}, {"length": 260}, {"diameter": 20, "length": 40}),
    explore=("edge_angle", "passive_force"),
    needs_scipy=True,
)
