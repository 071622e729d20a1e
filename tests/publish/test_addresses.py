"""The addresses that `cutweb assign` writes, and downloads that go wrong."""

import pytest

from cutweb.cli import main
from cutweb.cli.assigning import page_address
from cutweb.publish import BuildError, runtime
from cutweb.publish.server import Handler, Server


@pytest.mark.parametrize(
    ("site", "address"),
    [
        ("https://example.edu/lab", "https://example.edu/lab/forces/#"),
        ("example.edu/lab/?from=lms", "https://example.edu/lab/forces/#"),
        ("https://example.edu/lab/index.html", "https://example.edu/lab/forces/index.html#"),
        ("https://example.edu/lab/forces/#rake=3", "https://example.edu/lab/forces/#"),
        ("https://example.edu/a%20b/cutweb.html#page=chip", "https://example.edu/a%20b/cutweb.html#page=forces&"),
        ("https://пример.рф/цех/", "https://xn--e1afmkfd.xn--p1ai/%D1%86%D0%B5%D1%85/forces/#"),
    ],
)
def test_the_sites_address_is_normalised(site, address):
    assert page_address(site, "forces") == address


@pytest.mark.parametrize(
    ("site", "failed", "words"),
    [([], False, "only on this computer"), (["--site", "ftp://x"], True, "not a web address")],
)
def test_assign_warns_of_loopback_and_refuses_what_is_no_address(tmp_path, capsys, site, failed, words):
    code = main(["assign", "forces", "--vary", "width=1:3", "--ask", "cutting_force", "--out", str(tmp_path), *site])
    assert (bool(code), (tmp_path / "handout.html").exists()) == (failed, not failed)
    assert words in capsys.readouterr().err


def test_a_cut_download_is_tried_again_and_then_explained(tmp_path):
    cuts = [True]

    class Cutting(Handler):
        def copyfile(self, source, outputfile):
            outputfile.write(source.read(10 if cuts and cuts.pop() else -1))

    (tmp_path / "a.whl").write_bytes(bytes(1000))
    with Server(tmp_path, handler=Cutting) as server:
        assert runtime._from_distribution(server.address, "a.whl") == bytes(1000)
        cuts += [True] * 3
        with pytest.raises(BuildError, match="broke off"):
            runtime._from_distribution(server.address, "a.whl")


def test_a_missing_pip_is_named(monkeypatch):
    monkeypatch.setattr(runtime.importlib.util, "find_spec", lambda name: None)
    with pytest.raises(BuildError, match="no pip"):
        runtime._from_carrier(["a.whl"], print)
