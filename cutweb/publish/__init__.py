"""The site builder: runtime, bundle, pages, offline copies and a server."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
SITE = PACKAGE / "site"


class BuildError(Exception):
    """Something the user can put right; the message says how."""
