"""The site builder: runtime, bundle, pages, offline copies and a server."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the checkout's site/ inside the package.
SITE = PACKAGE / "site" if (PACKAGE / "site" / "templates").is_dir() else PACKAGE.parent / "site"


class BuildError(Exception):
    """Something the user can put right; the message says how."""
