"""Links: `PAGE/#v=1&key=value&…`. A link that the app writes holds every input, so no default can change it."""

from typing import NamedTuple
from urllib.parse import quote, unquote

from cutweb.models.inputs import excerpt
from cutweb.models.spec import Model, Values, explain
from cutweb.text import Note

VERSION = 1
MAX_LENGTH = 1_000_000
# Keys that are not inputs: they belong to the view or to an assignment, and no model may take their names.
VIEW_KEYS = ("page", "lang", "units", "pin", "plot_x", "plot_y", "ask", "tolerance", "variant")


class Link(NamedTuple):
    values: Values
    view: dict[str, str]
    notices: list[Note]


def join(pairs: dict[str, str]) -> str:
    return "&".join(f"{key}={quote(value, safe=',;:')}" for key, value in pairs.items())


def encode(model: Model, values: Values, view: dict[str, str] | None = None) -> str:
    """The part after the #. Empty values come first: a mail program drops a trailing `=` from a link."""
    written = sorted(model.write(values).items(), key=lambda pair: bool(pair[1]))
    return join({"v": str(VERSION)} | dict(written) | {key: value for key, value in (view or {}).items() if value})


def decode(model: Model, fragment: str) -> Link:
    """Whatever can be read. Each part that cannot takes its default and leaves a notice."""
    if len(fragment) > MAX_LENGTH:
        return Link(dict(model.defaults), {}, [Note("messages.link.too_long", {"limit": MAX_LENGTH})])
    raw: dict[str, str] = {}
    notices = []
    for part in filter(None, fragment.removeprefix("#").replace("&amp;", "&").split("&")):
        key, equals, value = (unquote(piece) for piece in part.partition("="))
        if not equals:
            notices.append(Note("messages.link.no_value", {"key": excerpt(key)}))
            continue
        if raw.get(key, value) != value:
            notices.append(Note("messages.link.twice", {"key": excerpt(key)}))
        raw[key] = value
    if (version := raw.pop("v", str(VERSION))) != str(VERSION):
        notices.append(Note("messages.link.version", {"got": excerpt(version), "known": VERSION}))
    view = {key: raw.pop(key) for key in VIEW_KEYS if key in raw}
    values, refusals = model.read(raw)
    for refusal in refusals:
        kind = "unknown" if refusal.code == "unknown_key" else "bad_value"
        notices.append(Note(f"messages.link.{kind}", {"key": refusal.field, "cause": explain(refusal)}))
    return Link(values, view, notices[:12])
