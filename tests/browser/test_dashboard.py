"""A dashboard inside a user's own app, under `panel serve`."""

import re
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

import cutweb

APP = Path(__file__).parents[2] / "examples" / "app.py"


def test_a_moved_widget_changes_the_result_and_the_apps_own_pane(new_tab):
    command = [sys.executable, "-m", "panel", "serve", APP, "--address", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(
        [*command, "--allow-websocket-origin", "*"], stderr=subprocess.STDOUT, stdout=subprocess.PIPE, text=True
    ) as served:
        try:
            root = next(found[0] for line in served.stdout if (found := re.search(r"http://[\d.]+:\d+/", line)))
            tab = new_tab(root)
            tab.page.goto(root + "app")
            before = cutweb.run("forces", material="Ti6Al4V", speed=60).results
            shown = tab["[data-result=cutting_force]"]
            expect(shown).to_have_attribute("data-value", str(before["cutting_force"]))
            expect(tab["canvas"].first).to_be_visible()
            tab[".noUi-handle"].first.press("ArrowRight")
            thickness = 0.15 + cutweb.dashboard("forces").widgets["thickness"].step
            after = cutweb.run("forces", material="Ti6Al4V", speed=60, thickness=round(thickness, 9)).results
            expect(shown).to_have_attribute("data-value", str(after["cutting_force"]))
            expect(tab["h3"].first).to_contain_text(f"{after['power']:.2f} kW")
        finally:
            served.terminate()
