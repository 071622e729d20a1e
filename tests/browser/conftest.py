"""Real Chromium on the built site, under a sub-path. Without a browser these tests fail."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from cutweb.publish.browser import launch_options
from cutweb.publish.server import Server
from tests.browser.tab import Tab

expect.set_options(timeout=60_000)  # these wait for a state; speed is the benchmark's job


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    with playwright.chromium.launch(**launch_options(playwright)) as launched:
        yield launched


@pytest.fixture(scope="session")
def server(site):
    with Server(site, prefix="/some/course/") as running:
        yield running


@pytest.fixture(scope="module")
def running(browser, server):
    shared = Tab(browser, server.address).load("")
    yield shared
    shared.context.close()


@pytest.fixture
def tab(running):
    """A tab in which Python already runs."""
    yield running
    problems, running.problems[:] = list(running.problems), []
    assert problems == []


@pytest.fixture
def host():
    """Starts servers of a test's own. They outlive its tabs, which go on fetching while they are idle."""
    with ExitStack() as stack:
        yield lambda folder, **options: stack.enter_context(Server(folder, **options))


@pytest.fixture
def new_tab(browser, server, host):
    """Makes tabs with nothing cached. A test that expects errors clears `problems`."""
    made = []

    def make(root=server.address, **options):
        made.append(Tab(browser, root, **options))
        return made[-1]

    yield make
    for each in made:
        each.context.close()
    assert [problem for each in made for problem in each.problems] == []
