"""One module of drawings, charts and tables a model."""

from importlib import import_module

from cutweb.ui.chart import Figures


def figures_of(page: str) -> Figures:
    figures: Figures = import_module(f"{__name__}.{page.replace('-', '_')}").FIGURES
    return figures
