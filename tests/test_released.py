"""Every name of the first release still works: imports with their arguments, pages' keys, routes and flags."""

import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from cutweb.cli import main
from cutweb.models import MODELS
from cutweb.publish.pages import PAGES

RELEASED = json.loads((Path(__file__).parent / "samples" / "released-1.0.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("module", RELEASED["imports"])
def test_imports_take_the_arguments_that_they_took(module):
    """A star marks an argument that was given by keyword only."""
    for name, arguments in RELEASED["imports"][module].items():
        found = reduce(getattr, name.split("."), import_module(module))
        if not arguments:
            continue
        parameters = {key: each for key, each in inspect.signature(found).parameters.items() if key != "self"}
        by_place = [word for word in arguments.split() if word[0] != "*"]
        old = arguments.replace("*", "").split()
        assert list(parameters)[: len(by_place)] == by_place and set(old) <= set(parameters), name
        added = [each for key, each in parameters.items() if key not in old and "VAR" not in each.kind.name]
        assert [each.name for each in added if each.default is each.empty] == [], name


@pytest.mark.parametrize("page", RELEASED["pages"])
def test_keys_options_and_presets(page):
    model, old = MODELS[page], RELEASED["pages"][page]
    assert set(old["inputs"].split()) <= set(model.input) and set(old["results"].split()) <= set(model.result)
    assert set(old["presets"].split()) <= {preset.key for preset in model.presets}
    for key, options in old["options"].items():
        assert [model.input[key].parse(option) for option in options.split()] == options.split()


def test_routes_and_flags(capsys):
    assert set(RELEASED["routes"]) <= set(PAGES)
    for command, flags in RELEASED["flags"].items():
        with pytest.raises(SystemExit):
            main([command, "--help"])
        assert set(flags.split()) <= set(capsys.readouterr().out.replace(",", " ").split())
