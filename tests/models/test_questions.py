"""The printed answers to the "try this" questions are what the models give."""

import pytest

from cutweb.models import MODELS
from cutweb.models.flank import MARTIROSYAN_SERIES


def result(page, number, key, **change):
    return MODELS[page].run(**MODELS[page].questions[number - 1] | change).results[key]


def ratio(page, number, key, **change):
    return result(page, number, key, **change) / result(page, number, key)


NUDGED = [*MARTIROSYAN_SERIES["table-1-dry"][:4], (0.23, 20, 15, 15.0, 489, 55, 131)]


@pytest.mark.parametrize(
    ("page", "number", "key", "change", "low", "high"),
    [
        ("geometry", 1, "cusp_height", {"feed": 0.4}, 3.9, 4.1),
        ("geometry", 2, "cut_area", {"edge_angle": 30}, 0.99, 1.01),
        ("chip", 1, "flow_angle", {"depth": 0.3}, 3, 9),
        ("chip", 3, "surface_height", {"shear_angle": 15}, 2, 2.3),
        ("forces", 1, "cutting_force", {"thickness": 0.02}, 1 / 5, 1 / 3.5),
        ("forces", 1, "thrust_force", {"thickness": 0.02}, 1 / 5, 1 / 2.5),
        ("roughness", 1, "rz", {"feed": 0.02}, 0.75, 0.85),
        ("form-turning", 1, "cut_area", {"revolution": 64}, 2, 2.3),
        ("flank", 1, "flank_normal", {"table": NUDGED}, 0.55, 0.65),
        ("t-slot", 1, "crushing_force", {"feed_per_tooth": 0.1}, 2.8, 2.85),
        ("t-slot", 2, "crushing_force", {"tooth_length": 1.5}, 0.95, 1.05),
        ("t-slot", 3, "cutter_deflection", {"overhang": 70}, 7.99, 8.01),
        ("turning", 2, "deflection", {"support": "chuck-centre"}, 1 / 37.5, 1 / 36.5),
    ],
)
def test_ratios(page, number, key, change, low, high):
    assert low < ratio(page, number, key, **change) < high


def test_comparisons():
    assert result("geometry", 3, "side_rake") == pytest.approx(-result("geometry", 3, "back_rake"))
    assert 15.5 < result("chip", 2, "flow_angle", inclination=10) - result("chip", 2, "flow_angle") < 16.5
    assert ratio("forces", 2, "thrust_force", rake=20) < ratio("forces", 2, "cutting_force", rake=20)
    assert ratio("forces", 3, "thrust_force", flank_wear=0) < ratio("forces", 3, "cutting_force", flank_wear=0)
    assert result("roughness", 2, "rz", initial_rz=10) < 2 < result("roughness", 2, "rz")
    assert result("roughness", 3, "approximate_height") > 2 * result("roughness", 3, "kinematic_height")
    assert result("t-slot", 3, "tolerance_used") < 100 < result("t-slot", 3, "tolerance_used", overhang=70)
    assert result("turning", 1, "best_speed", max_power=5) < result("turning", 1, "best_speed", max_power=7.5)
    assert result("turning", 1, "best_feed", max_power=5) == pytest.approx(
        result("turning", 1, "best_feed", max_power=7.5), rel=0.01
    )
    assert "deflection" not in result("turning", 2, "binding_limit", support="chuck-centre")
