"""What the groups of requests in a session share."""

from typing import Any

from cutweb.models.spec import Model
from cutweb.text import Text

Reply = dict[str, Any]


class Requests:
    """The open page's model, and the reader's language and units."""

    _model: Model
    _text: Text
