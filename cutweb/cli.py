"""The command line."""

import argparse
import contextlib
import io
import json
import sys
import threading
import webbrowser
from pathlib import Path
from typing import Any

from cutweb import __version__
from cutweb.core.base import Refusal
from cutweb.models import KEYS, MODELS, assignments, links, saved_material
from cutweb.models.spec import Model, Values, Working, explain
from cutweb.publish import BuildError
from cutweb.tables import grids
from cutweb.tables.reader import read_table
from cutweb.text import LANGUAGES, Text
from cutweb.text.catalogue import plain
from cutweb.ui import exports, fragments

DEFAULT_PORT = 8765


def _progress(message: str) -> None:
    print(message, flush=True)


def _pairs(words: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for key, equals, value in (word.partition("=") for word in words):
        if not equals or key in pairs:
            raise Refusal("key_twice" if equals else "not_a_pair", key, got=key)
        pairs[key] = value
    return pairs


def _read(path: Path, limit: int) -> bytes:
    with path.open("rb") as file:
        return file.read(limit + 1)


def _case(options: argparse.Namespace, model: Model, text: Text) -> Values:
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
    values, refusals = model.read(raw | _pairs(options.inputs))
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
    working = model.solve(_case(options, model, text))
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


def assign(options: argparse.Namespace) -> None:
    from cutweb.publish.pages import handout_document

    model, text = MODELS[options.page], Text(options.lang)
    vary = {key: ends.partition(":")[::2] for key, ends in _pairs(options.vary).items()}
    raw = vars(options) | {"vary": vary, "ask": [key for keys in options.ask for key in keys.split(",")]}
    assignment = assignments.read_assignment(model, _case(options, model, text), raw)
    variants = assignment.variants({"lang": "ru"} if options.lang == "ru" else {})
    site = options.site.split("#")[0]
    address = f"{site}#page={model.key}&" if site.endswith("cutweb.html") else f"{site.rstrip('/')}/{model.key}/#"
    cards = exports.handout(assignment, variants, text, address)
    options.out.mkdir(parents=True, exist_ok=True)
    for name, content in (
        ("handout.html", handout_document(cards, assignment.title or text(f"{model.key}.title"), text)),
        ("answer-key.csv", exports.answer_key(assignment, variants, text, address)),
    ):
        (options.out / name).write_bytes(content.encode())
        print(options.out / name)


def build(options: argparse.Namespace) -> None:
    from cutweb.publish import site

    site.build(options.out, options.wheels_from, _progress)


def serve(options: argparse.Namespace) -> None:
    from cutweb.publish.server import Server

    try:
        server = Server(options.out, DEFAULT_PORT if options.port is None else options.port)
    except (OSError, OverflowError) as error:
        if options.port is not None:
            raise BuildError(f"Cannot listen on port {options.port} ({error}). Choose another with --port.") from error
        server = Server(options.out)
    with contextlib.closing(server.socket), contextlib.suppress(KeyboardInterrupt):
        build(options)
        _progress(f"Serving {server.address} (Ctrl+C stops)")
        if not options.no_browser:
            # A text-mode browser would block until it is closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


def fit(options: argparse.Namespace) -> None:
    from cutweb.models.general_fit import constants
    from cutweb.models.measured import refit_constants

    for name, value in refit_constants()._asdict().items():
        print(f"{name} = {value:.3f}")
    for name, (_, derived) in constants().items():
        print(f"{name} = {derived:.4g}")


def reference(options: argparse.Namespace) -> None:
    from cutweb.publish.reference import input_reference

    print(input_reference(), end="")


def benchmark(options: argparse.Namespace) -> None:
    from cutweb.publish.benchmark import measure

    build(options)
    print(measure(options.out, options.repeats, _progress))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cutweb", description="A metal-cutting laboratory that opens from a link.")
    parser.add_argument("--version", action="version", version=f"cutweb {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(action: Any, about: str, *parents: argparse.ArgumentParser) -> Any:
        own = commands.add_parser(action.__name__, help=about, description=about, parents=parents)
        own.set_defaults(action=action)
        return own.add_argument

    site = argparse.ArgumentParser(add_help=False)
    site.add_argument("--out", type=Path, default=Path("public"), metavar="DIR", help="the site's folder (public)")
    site.add_argument("--wheels-from", metavar="FOLDER_OR_URL", help="take NumPy and SciPy from a Pyodide distribution")
    case = argparse.ArgumentParser(add_help=False)
    case.add_argument("page", choices=KEYS, metavar="PAGE", help=", ".join(KEYS))
    case.add_argument("inputs", nargs="*", metavar="key=value", help="`cutweb reference` lists the keys")
    case.add_argument("--table", type=Path, metavar="FILE", help="a CSV, TSV, text or xlsx table")
    case.add_argument("--material", type=Path, metavar="FILE", help="a saved calibrated material")
    case.add_argument("--lang", choices=LANGUAGES, default="en")

    add = command(serve, "build the site, serve it on loopback and open a browser", site)
    add("--port", type=int, metavar="N", help=f"default {DEFAULT_PORT}, or any free one")
    add("--no-browser", action="store_true")
    command(build, "write the static site, with cutweb.html as its single-file copy", site)
    add = command(run, "compute one case", case)
    add("--json", action="store_true", help="inputs, results and warnings at full precision")
    add("--link", action="store_true", help="print the case's link, relative to the site")
    add("--save-material", type=Path, metavar="FILE", help="write the calibration as a material file")
    add = command(assign, "write a class's variants as a hand-out and an answer key", case)
    add("--vary", action="append", required=True, metavar="key=LOW:HIGH")
    add("--ask", action="append", required=True, metavar="RESULT[,RESULT]")
    add("--site", default=f"http://127.0.0.1:{DEFAULT_PORT}/", metavar="URL", help="where the class opens the site")
    for setting in (assignments.CLASS_SIZE, assignments.SEED, assignments.TOLERANCE, assignments.TITLE):
        add(
            f"--{setting.key.replace('_', '-')}",
            default=setting.default,
            help=Text().entry(f"terms.input.{setting.key}", 1),
        )
    add("--out", type=Path, default=Path("assignment"), metavar="DIR")
    command(fit, "derive every shipped constant again from the measured tests")
    command(reference, "print every page's inputs and results as Markdown")
    command(benchmark, "measure start, bytes, response and memory in Chromium", site)("--repeats", type=int, default=5)
    return parser


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no Greek
    parser = _parser()
    options, late = parser.parse_known_args(arguments)
    if late and ("inputs" not in options or any(word.startswith("-") for word in late)):
        parser.error(f"unrecognized arguments: {' '.join(late)}")
    if late:  # key=value may follow the flags too
        options.inputs += late
    try:
        options.action(options)
    except Refusal as refusal:
        note, given = explain(refusal), dict(word.partition("=")[::2] for word in options.inputs)
        field = refusal.field + (f"={given[refusal.field][:40]}" if refusal.field in given else "")
        print(
            f"cutweb: {field}{': ' * bool(field)}{Text(options.lang)(note.key, **note.details)}".replace("\u00a0", " "),
            file=sys.stderr,
        )
        return 2
    except OSError as error:
        print(f"cutweb: {error.filename or ''}: {error.strerror or error}", file=sys.stderr)
        return 2
    except BuildError as error:
        print(f"cutweb: {error}", file=sys.stderr)
        return 1
    return 0
