import ast
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "cutweb"
ORDER = ["__main__", "__init__", "cli", "front", "publish", "ui", "models", "tables", "text", "core", "data"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_imports_point_down():
    for path in PACKAGE.rglob("*.py"):
        own = ORDER.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
        for name in imports(path):
            if name.startswith("cutweb."):
                assert ORDER.index(name.split(".")[1]) >= own, f"{path} imports {name}"


def test_the_core_does_no_input_or_output():
    allowed = {"cutweb", "numpy", "scipy", "math", "random", "typing", "dataclasses", "functools", "itertools"}
    used = {name.split(".")[0] for path in (PACKAGE / "core").glob("*.py") for name in imports(path)}
    assert used <= allowed | {"operator", "collections"}


def test_panel_and_bokeh_are_met_in_the_plots_and_the_dashboard_alone():
    users = {
        path.name for path in PACKAGE.rglob("*.py") for name in imports(path) if name.startswith(("panel", "bokeh"))
    }
    assert users == {"plot.py", "board.py"}
