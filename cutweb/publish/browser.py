"""Finding and starting Chromium, for the benchmark and the tests."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cutweb.publish import BuildError

if TYPE_CHECKING:
    from playwright.sync_api import Playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
_ARGUMENTS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    # No name resolves, so nothing but loopback can be reached, by a page, a worker or a service worker.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def launch_options(playwright: "Playwright") -> dict[str, Any]:
    """For the browser in CUTWEB_CHROMIUM, or one on PATH, or else Playwright's own, which is fetched if need be."""
    path = os.environ.get("CUTWEB_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        path = playwright.chromium.executable_path
        if not Path(path).exists():
            subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=False)
    if not shutil.which(path):
        raise BuildError(
            f"No Chromium at {path}. Install one (Debian: apt-get install chromium; elsewhere: Chrome or Edge) "
            "and put it on PATH, or set CUTWEB_CHROMIUM to its program."
        )
    return {"executable_path": path, "args": _ARGUMENTS}
