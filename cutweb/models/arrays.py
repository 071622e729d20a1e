"""The results of `forces`, `roughness` and `turning` for arrays of their regime. A test holds each to its page."""

from collections.abc import Mapping, Sequence

import numpy as np

from cutweb.core import forces as paper
from cutweb.core import general
from cutweb.core.base import Floats
from cutweb.core.roughness import nose_approximation, profile_ra
from cutweb.core.section import Cut, Tool
from cutweb.core.turning import three_forces
from cutweb.core.turning_law import FORCES
from cutweb.models.general_steps import expected_roughness, thrust_band
from cutweb.models.spec import Working

Columns = Mapping[str, Floats]
Found = tuple[dict[str, Floats], Floats]  # the results that change, and which cases have an answer


def _ends(keys: Sequence[str], bands: Sequence[Sequence[Floats]]) -> dict[str, Floats]:
    return {
        f"{key}_{end}": value
        for key, ends in zip(keys, bands, strict=True)
        for end, value in zip(("low", "high"), ends, strict=True)
    }


def _expected(w: Working, tool: Tool, speed: Floats, feed: Floats, depth: Floats) -> dict[str, Floats]:
    assert w.stock is not None
    found = {"ra": profile_ra(tool, feed, depth)}
    for key in ("ra", "rz"):
        value, ends = expected_roughness(w.stock, key, tool, (speed, feed, depth))
        found |= {f"expected_{key}": value} | _ends([f"expected_{key}"], [ends])
    return found


def forces(w: Working, given: Columns) -> Found:
    assert w.stock is not None
    thickness, width, speed, rake = case = [
        given.get(key, w.values[key]) for key in ("thickness", "width", "speed", "rake")
    ]
    resistance = w.stock.resistance
    if resistance.metal:
        cut = general.orthogonal(thickness, width, speed, rake, resistance.metal, resistance.setup)
    else:
        cut = paper.forces(thickness, width, speed, rake, resistance.setup)
    contact = paper.contact(cut.terms["face"], thickness, width, rake, cut.shear_angle)
    cutting, thrust = resistance(*case) if resistance.law else (cut.cutting, cut.thrust)
    found = {key: getattr(cut, key) for key in ("shear_angle", "action_angle", "chip_ratio", "shear_strain")} | {
        "cutting_force": cutting,
        "thrust_force": thrust,
        "chip_thickness": thickness * cut.chip_ratio,
        "rake_friction": contact.friction / contact.normal,
        "contact_length": contact.length,
        "peak_pressure": contact.peak_pressure,
        "specific_force": cutting / (thickness * width),
        "power": cutting * (speed / 60_000),
        "kienzle_force": paper.kienzle(thickness, width, w.value("kienzle_unit_force"), w.value("kienzle_exponent")),
    }
    found |= _ends(("cutting_force", "thrust_force"), w.stock.bands((cutting, thrust), lambda other: other(*case)))
    return found, (cut.shear_angle > 0) & (cut.shear_angle < 90) & (cut.chip_ratio > 0) & (contact.normal > 0)


def roughness(w: Working, given: Columns) -> Found:
    assert w.stock is not None
    case, feed = w.detail, given["feed"]
    found = {
        "rz": case.rz(feed),
        "kinematic_height": case.kinematic_height(feed),
        "deflection_height": case.deflection_height(feed),
        "thrust_force": case.thrust(feed),
    }
    if "approximate_height" in w.results:
        found["approximate_height"] = nose_approximation(feed, case.tool.nose_radius)
    found |= _ends(["thrust_force"], [thrust_band(w.stock, case, feed, case.speed, w.value("rake"))])
    return found | _expected(w, case.tool, case.speed, feed, case.depth), np.isfinite(found["rz"])


def turning(w: Working, given: Columns) -> Found:
    assert w.stock is not None
    job = w.detail.plan.job
    feed, depth, speed = (given.get(key, w.values[key]) for key in ("feed", "depth", "speed"))
    cut, result = Cut(job.tool, feed, depth), job.run(feed, depth, speed)
    found = {key: value for key, value in result._asdict().items() if key in w.model.result}
    found |= {
        "cut_area": cut.area,
        "cusp_height": cut.cusp_height,
        "dynamic_rake": job.face.dynamic_rake(result.flow_angle),
    }
    found |= _ends(FORCES, w.stock.bands(result[:3], lambda other: three_forces(cut, job.face, speed, other)))
    return found | _expected(w, job.tool, speed, feed, depth), (2 * depth < job.diameter) & np.isfinite(result.rz)
