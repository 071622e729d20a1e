"""Which of our files only some pages need. Those load when such a page is first opened."""

import ast
from collections.abc import Iterator, Mapping

from cutweb.models import KEYS

_ENTRIES = ("cutweb/ui/worker.py", "cutweb/ui/memory.py")


def _modules_of(page: str) -> list[str]:
    return [f"cutweb/{folder}/{page.replace('-', '_')}.py" for folder in ("models", "ui/figures")]


def _named(source: bytes, files: Mapping[str, bytes]) -> Iterator[str]:
    """What a module imports, anywhere in it; the models that it takes by name; the pages whose text it names."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                yield from (f"{each.name.replace('.', '/')}.py" for each in names)
            case ast.ImportFrom(module=str(module), names=names):
                folder = module.replace(".", "/")
                yield from (f"{folder}.py", f"{folder}/__init__.py", *(f"{folder}/{each.name}.py" for each in names))
            case ast.Subscript(value=ast.Name(id="MODELS"), slice=ast.Constant(value=str(page))):
                yield from (_modules_of(page)[0], *_text_of(page, files))
            case ast.Constant(value=str(key)) if "." in key and key.partition(".")[0] in KEYS:
                yield from _text_of(key.partition(".")[0], files)


def _text_of(page: str, files: Mapping[str, bytes]) -> list[str]:
    return [name for name in files if name.endswith(".toml") and name.rpartition("/")[2].startswith(f"{page}.")]


def split(files: Mapping[str, bytes]) -> dict[str, list[str]]:
    """The names of the files in `app`, which every page loads, and in each `code-PAGE`. Pages may share a file."""
    named = {name: set(_named(data, files)) & set(files) for name, data in files.items() if name.endswith(".py")}

    def reached(*starts: str) -> set[str]:
        found = set(starts)
        while more := {other for name in found for other in named.get(name, ())} - found:
            found |= more
        return found

    own = {page: reached(*_modules_of(page), *_text_of(page, files)) for page in KEYS}
    packages = {name for name in files if name.endswith("/__init__.py")}
    shared = reached(*_ENTRIES, *packages, *set(files).difference(*own.values()))
    return {"app": sorted(shared)} | {f"code-{page}": sorted(names - shared) for page, names in own.items()}
