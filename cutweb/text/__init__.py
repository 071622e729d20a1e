"""Everything that users read: the catalogues in en/ and ru/, units, and numbers."""

from cutweb.text.catalogue import LANGUAGES, Note, Term, Text

__all__ = ["LANGUAGES", "Note", "Term", "Text"]
