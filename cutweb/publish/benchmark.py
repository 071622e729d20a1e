"""Start, bytes, response and memory of a built site, measured in one run. docs/performance.md has the method."""

import os
import platform
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from cutweb.core.base import Floats
from cutweb.core.forces import Setup
from cutweb.core.laws import Resistance
from cutweb.models import KEYS, MODELS
from cutweb.publish import BuildError, runtime
from cutweb.publish.browser import launch_options
from cutweb.publish.runtime import Progress
from cutweb.publish.server import Server
from cutweb.tables.traces import read_trace

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

_LIVE = "html[data-state=live]"
_CHANGES_A_PAGE = 112  # just over a thousand in all
_YARDSTICK = """<!doctype html><html><script type="module">
import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packageBaseUrl: location.href });
await pyodide.loadPackage("numpy");
pyodide.runPython("import numpy");
document.documentElement.dataset.state = "live";
</script></html>"""
_WHEN_LIVE = """new MutationObserver(() => {
  if (document.documentElement.dataset.state === "live") window.liveAt ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-state"] });"""
_MOVE = """async (name) => {
  const begun = performance.now();
  document.querySelector(`nav a[data-page="${name}"]`).click();
  while (document.documentElement.dataset.state !== "live") await new Promise((done) => setTimeout(done, 1));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - begun;
}"""


def _open(browser: "Browser", address: str) -> "Page":
    page = browser.new_context(viewport={"width": 1366, "height": 768}, service_workers="block").new_page()
    page.add_init_script(_WHEN_LIVE)
    page.goto(address)
    page.wait_for_selector(_LIVE, state="attached", timeout=120_000)
    return page


def _yardstick_folder(folder: Path, progress: Progress) -> Path:
    for path in (*runtime.pyodide_folder(progress).iterdir(), *(runtime.cache_folder() / "wheels").glob("numpy*")):
        shutil.copy(path, folder)
    (folder / "index.html").write_text(_YARDSTICK, encoding="utf-8")
    return folder


def _session(page: "Page", progress: Progress) -> list[str]:
    """Moves between pages, a thousand changes twice over, and the heap."""
    script = Path(__file__).with_name("benchmark.js").read_text(encoding="utf-8")
    page.wait_for_timeout(2000)
    first = {key: page.evaluate(_MOVE, key) for key in KEYS}
    moves: dict[str, list[float]] = {key: [] for key in KEYS}
    times: dict[str, list[list[float]]] = {key: [] for key in KEYS}
    heaps = []
    for lap in (1, 2):
        progress(f"A thousand changes, lap {lap} of 2")
        for key in KEYS:
            moves[key].append(page.evaluate(_MOVE, key))
            times[key] += page.evaluate(script, _CHANGES_A_PAGE)
        heaps.append(page.workers[0].evaluate("heapSize()") / 1e6)
    lines = [
        f"| WebAssembly heap after all pages and 1,000 changes; after 1,000 more | "
        f"{heaps[0]:.0f} MB; {heaps[1]:.0f} MB |",
        "",
        "| page | result, median | result, 95th percentile | plots in view too, 95th | first move | later move |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for key in KEYS:
        taken, loads = np.array(times[key]), " (loads SciPy)" * (key == next(k for k in KEYS if MODELS[k].needs_scipy))
        cells = (np.median(taken[:, 0]), *np.percentile(taken, 95, axis=0), first[key], statistics.median(moves[key]))
        shown = [f"{cell:.0f} ms" for cell in cells]
        lines.append(f"| {key} | {' | '.join(shown[:4])}{loads} | {shown[4]} |")
    return lines


def _ratio(small: Any, large: Any, work: Callable[[Any], object], repeats: int) -> float:
    """The median time of `work(large)` over that of `work(small)`, taken in turns."""
    taken: tuple[list[float], list[float]] = ([], [])
    for _ in range(repeats):
        for times, given in zip(taken, (small, large), strict=True):
            begun = time.perf_counter()
            work(given)
            times.append(time.perf_counter() - begun)
    return statistics.median(taken[1]) / statistics.median(taken[0])


def _core() -> list[str]:
    def sweep(thickness: Floats) -> object:
        return Resistance(Setup(590, 420, 0.027))(thickness, 2.0, 250.0, 0.0)

    def trace(rows: int) -> bytes:
        return b"t,Fx,Fy,Fz\n" + b"".join(b"%.5f,%d.125,-3.5,%d.75\n" % (i / 1e4, i % 97, i % 89) for i in range(rows))

    sweeps = _ratio(np.linspace(0.01, 0.4, 10_000), np.linspace(0.01, 0.4, 100_000), sweep, 51)
    reads = _ratio(trace(10**5), trace(10**6), read_trace, 3)
    return [
        f"| A sweep of 100,000 force cases, over one of 10,000 | {sweeps:.1f} |",
        f"| Reading a trace of 1,000,000 rows, over one of 100,000 | {reads:.1f} |",
    ]


def _ticks() -> Floats:
    """Processor time used, and withheld by a virtual machine's host. Only Linux tells; elsewhere both are zero."""
    counters = Path("/proc/stat")
    if not counters.exists():
        return np.zeros(2)
    user, nice, system, *_, stolen = map(float, counters.read_text(encoding="ascii").split()[1:9])
    return np.array([user + nice + system, stolen])


def measure(site: Path, repeats: int, progress: Progress) -> str:
    """The figures as Markdown."""
    try:
        from playwright.sync_api import sync_playwright
    except ImportError as error:
        raise BuildError("The benchmark needs Playwright: pip install playwright.") from error
    before, core = _ticks(), _core()
    with (
        tempfile.TemporaryDirectory() as scratch,
        Server(_yardstick_folder(Path(scratch), progress)) as stock,
        Server(site) as ours,
        sync_playwright() as playwright,
    ):
        options = launch_options(playwright)
        starts: tuple[list[float], list[float]] = ([], [])
        for number in range(1, max(repeats, 1) + 1):
            progress(f"Cold start {number}")
            for times, address in zip(starts, (stock.address, f"{ours.address}forces/"), strict=True):
                ours.sent.clear()
                with playwright.chromium.launch(**options) as browser:
                    times.append(_open(browser, address).evaluate("liveAt") / 1000)
        sent = dict(ours.sent)
        with playwright.chromium.launch(**options) as browser:
            version, session = browser.version, _session(_open(browser, f"{ours.address}forces/"), progress)
    used, stolen = _ticks() - before
    load = f" The host withheld {100 * stolen / (used + stolen):.0f} % of the processor time." if stolen else ""
    yardstick, start = map(statistics.median, starts)
    static = sum(size for path, size in sent.items() if path.endswith(("/", ".css")))
    shell = sum(size for path, size in sent.items() if not path.endswith(".bin"))
    return "\n".join(
        [
            f"Chromium {version}, {os.cpu_count()} cores, {platform.machine()}, "
            f"Python {platform.python_version()}.{load}",
            "",
            "| what | measured |",
            "|---|--:|",
            "| Cold start to a live forces page, over stock Pyodide with NumPy | "
            f"{start / yardstick:.2f} ({start:.2f} s / {yardstick:.2f} s) |",
            f"| Bytes sent until that page is live | {sum(sent.values()) / 1e6:.1f} MB |",
            f"| Title, drawing and theory; with every script too | {static / 1e3:.0f} kB; {shell / 1e3:.0f} kB |",
            f"| The single file | {(site / 'cutweb.html').stat().st_size / 1e6:.1f} MB |",
            *core,
            *session,
        ]
    )
