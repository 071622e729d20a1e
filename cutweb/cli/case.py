"""One case from the command line: reading it, and `cutweb run`."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from cutweb.core.base import Refusal
from cutweb.models import KEYS, MODELS, links, saved_material
from cutweb.models.spec import Model, Values, Working
from cutweb.tables import grids
from cutweb.tables.reader import read_table
from cutweb.text import Text
from cutweb.text.catalogue import plain
from cutweb.ui import fragments


def pairs_of(words: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for key, equals, value in (word.partition("=") for word in words):
        if not equals or key in pairs:
            raise Refusal("key_twice" if equals else "not_a_pair", key, got=key)
        pairs[key] = value
    return pairs


def _read(path: Path, limit: int) -> bytes:
    with path.open("rb") as file:
        return file.read(limit + 1)


def read_case(options: argparse.Namespace, model: Model, text: Text) -> Values:
    raw: dict[str, Any] = {}
    if options.table:
        if model.table is None:
            raise Refusal("takes_no_table", "--table", pages=[key for key in KEYS if MODELS[key].table])
        reading = read_table(_read(options.table, grids.MAX_BYTES), model.table.columns, bool(model.table.unit_key))
        for note in reading.notes:
            print(text(note.key, **note.details), file=sys.stderr)
        raw = {"table": reading.rows} | ({model.table.unit_key: reading.force_unit} if reading.force_unit else {})
        raw |= {model.table.when[0]: model.table.when[1][0]} if model.table.when else {}
        raw |= {"name": "My material"} if "name" in model.input else {}
    if options.material:
        raw |= {"material": "calibrated", "calibration": saved_material.read_file(_read(options.material, 10**5))}
    values, refusals = model.read(raw | pairs_of(options.inputs))
    if refusals:
        raise refusals[0]
    return values


def _print_results(working: Working, text: Text) -> None:
    model = working.model
    for result in (result for result in model.results if result.key in working.results):
        value = working.results[result.key]
        shown = (
            fragments.word(model, value, text)
            if isinstance(value, str)
            else text.quantity(value, working.unit(result.unit), 6)
        )
        name = f"{text(text.scoped(model.key, f'result.{result.key}'))} {plain(result.symbol)}"
        kind = text(f"terms.kind.{working.kinds[result.key]}")
        print(f"{result.key:<24}{shown.replace(chr(160), ' '):<20} {name} [{kind}]")
    for note in working.warnings:
        print("!", text(note.key, **note.details))


def run(options: argparse.Namespace) -> None:
    model, text = MODELS[options.page], Text(options.lang)
    working = model.solve(read_case(options, model, text))
    if options.save_material:
        if model.key != "calibration":
            raise Refusal("only_calibration", "--save-material")
        options.save_material.write_text(working.detail.material.dumps(2) + "\n", encoding="utf-8")
    if options.json:
        inputs = {item.key: item.to_json(working.value(item.key)) for item in model.inputs}
        warnings = [text(note.key, **note.details) for note in working.warnings]
        print(json.dumps({"inputs": inputs, "results": working.results, "warnings": warnings}, indent=2))
    elif options.link:
        print(f"{model.key}/#{links.encode(model, working.values)}")
    else:
        _print_results(working, text)
