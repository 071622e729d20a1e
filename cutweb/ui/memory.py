"""Gets the interpreter ready for a snapshot of its memory, and lets a restored one prove that it is sound."""

import gc
import json
import sys
import types

import numpy as np

from cutweb.models import MODELS
from cutweb.ui import worker
from cutweb.ui.figures import figures_of
from cutweb.ui.requests import FIRST_PAGE
from cutweb.ui.session import Session


def prepare() -> str:
    """Go through a page once, so that all it imports and caches is in memory. Returns the fingerprint."""
    # This module of Panel holds JavaScript objects, which cannot be saved, and the site does not use it.
    unused = sys.modules["panel.io.pyodide"] = types.ModuleType("panel.io.pyodide")
    vars(unused)["serve"] = None
    session, model = Session(), MODELS[FIRST_PAGE]
    session.do_open(FIRST_PAGE, "", {})
    session.do_update(model.write(model.defaults), {})
    session.handle(json.dumps({"do": "plots", "keys": list(figures_of(FIRST_PAGE).charts)[:1], "dark": False}))
    worker.handle(json.dumps({"do": "warm"}))
    found = fingerprint()
    gc.collect()
    gc.freeze()
    gc.enable()
    return found


def fingerprint() -> str:
    """Numbers that pass through each of NumPy's native modules."""
    solved = np.linalg.solve(np.array([[3.0, 1.0], [1.0, 2.0]]), np.sin(np.array([1.0, 2.0])))
    return repr((solved.tolist(), MODELS[FIRST_PAGE].run().results))
