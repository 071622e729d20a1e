import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutweb.core.base import Refusal
from cutweb.models import KEYS, MODELS, links, saved_material
from cutweb.text import Text

SAMPLES = Path(__file__).parent.parent / "samples"


def notices(fragment, page="forces"):
    return [Text()(note.key, **note.details) for note in links.decode(MODELS[page], fragment).notices]


@pytest.mark.parametrize("key", KEYS)
def test_a_link_holds_every_input(key):
    model = MODELS[key]
    written = [part.split("=")[0] for part in links.encode(model, model.defaults).split("&")]
    assert sorted(written) == sorted(["v", *model.input])
    assert not set(model.input) & {"v", *links.VIEW_KEYS}


@pytest.mark.parametrize("sample", json.loads((SAMPLES / "links-v1.json").read_text(encoding="utf-8")))
def test_links_of_format_1_open_whole(sample):
    page, fragment = sample["link"].split("/#")
    link = links.decode(MODELS[page], fragment)
    assert link.notices == []
    assert set(fragment.split("&")) <= set(links.encode(MODELS[page], link.values, link.view).split("&"))
    results = MODELS[page].solve(link.values).results
    assert {key: results[key] for key in sample["results"]} == pytest.approx(sample["results"], rel=1e-6)


@pytest.mark.parametrize(
    ("fragment", "words"),
    [
        ("thickness=thick", "thickness: “thick” is not a number"),
        ("thickness=99", "99 is outside the allowed range"),
        ("thickness=nan", "not a number"),
        ("material=cheese", "steel-45"),
        ("thikness=0.1", "“thikness” is not an input"),
        ("v=1&rake=5&widt", "cut short"),
        ("v=2&rake=5", "format is “2”"),
        ("rake=1&rake=2", "given twice"),
        ("calibration=%7B%22format", "not a cutweb material"),
        ("rake=" + "1" * 10**6, "longer than"),
    ],
    ids=lambda value: value[:20],
)
def test_damage_is_named(fragment, words):
    assert words in notices(fragment)[0]


def test_the_sound_part_of_a_damaged_link_is_kept():
    values = links.decode(MODELS["forces"], "thickness=0,15&speed=x&rake=5%C2%B030'").values
    assert (values["thickness"], values["speed"], values["rake"]) == (0.15, MODELS["forces"].defaults["speed"], 5.5)


def test_a_table_cut_short_names_its_row():
    model = MODELS["flank"]
    assert "Row 5 has 6 cells" in notices("table=" + model.write(model.defaults)["table"][:-4], "flank")[0]


@given(st.sampled_from(KEYS), st.text("v=1&table%;,.-feed{}\x00é", max_size=40))
def test_no_link_raises(key, fragment):
    assert set(links.decode(MODELS[key], fragment).values) == set(MODELS[key].input)


def test_a_material_of_format_1_opens_whole():
    data = (SAMPLES / "material-v1.json").read_bytes()
    material = saved_material.read_file(data)
    assert json.loads(material.dumps()) == json.loads(data)
    assert saved_material.read_file(data.decode().encode("utf-16")) == material
    forces = MODELS["forces"].run(material="calibrated", calibration=material.dumps(), thickness=0.1, width=1).results
    assert forces["cutting_force"] == pytest.approx(307.827, abs=1e-3)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"version": 2}, "material_version"),
        ({"format": "other"}, "not_material"),
        ({"form": "cubic"}, "material_field"),
        ({"cutting": [1, 2]}, "material_field"),
        ({"slopes": [float("nan"), 1]}, "material_field"),
        ({"tested": None}, "material_field"),
    ],
)
def test_damaged_materials_are_refused(change, code):
    with pytest.raises(Refusal, match=code):
        saved_material.loads(json.dumps(json.loads((SAMPLES / "material-v1.json").read_bytes()) | change))
