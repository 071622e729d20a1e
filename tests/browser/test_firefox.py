"""A smoke test in the system's own Firefox, which Playwright cannot drive; Marionette is built into it."""

import os
import shutil
import socket
import subprocess

import pytest
from marionette_driver import By, Wait
from marionette_driver.marionette import Marionette

from cutweb.models import MODELS


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program = os.environ.get("CUTWEB_FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.fail(
            "No Firefox. Install it (Debian: apt-get install firefox-esr), or set CUTWEB_FIREFOX to its program."
        )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    profile = tmp_path_factory.mktemp("firefox")
    (profile / "user.js").write_text(
        f'user_pref("marionette.port", {port});\nuser_pref("network.dns.disabled", true);\n'
    )
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", str(profile)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            client = Marionette("127.0.0.1", port=port)
            client.raise_for_port(timeout=120)
            client.start_session()
            yield client
        finally:
            process.terminate()


@pytest.mark.parametrize("single_file", [False, True])
def test_a_page_goes_live_and_follows_a_change(firefox, server, site, single_file):
    start = f"{(site / 'cutweb.html').as_uri()}#page=turning&" if single_file else f"{server.address}turning/#"
    firefox.navigate(start + "depth=1")

    def attribute(selector, name):
        return firefox.execute_script(
            "return document.querySelector(arguments[0])?.getAttribute(arguments[1])", [selector, name]
        )

    Wait(firefox, 180).until(lambda _: attribute("html", "data-state") != "loading")
    assert attribute("html", "data-state") == "live"
    assert attribute("[data-chart]", "data-drawn") == ""
    firefox.find_element(By.CSS_SELECTOR, "[name=depth]").send_keys(",5")
    expected = pytest.approx(MODELS["turning"].run(depth=1.5).results["cutting_force"], rel=1e-9)
    Wait(firefox, 60).until(lambda _: float(attribute("[data-result=cutting_force]", "data-value")) == expected)
