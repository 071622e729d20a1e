"""A cutweb page inside a Panel app of your own: `panel serve examples/app.py`."""

import panel as pn

import cutweb

board = cutweb.dashboard("forces", material="Ti6Al4V", speed=60)


def verdict(results: dict[str, float]) -> str:
    return f"### The spindle needs {results['power']:.2f} kW" if results else ""


pn.Column(pn.bind(verdict, board.param.results), board, sizing_mode="stretch_width").servable()
