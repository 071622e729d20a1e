"""The requests that read a dynamometer trace."""

from typing import TYPE_CHECKING, Any

from cutweb.core.base import Refusal
from cutweb.ui.requests import Reply, Requests

if TYPE_CHECKING:
    from cutweb.tables.traces import Trace, TraceReader


class TraceRequests(Requests):
    _reader: "TraceReader | None" = None
    _trace: "Trace | None" = None

    def do_trace_start(self, size: int) -> Reply:
        from cutweb.tables.traces import TraceReader

        self._reader = TraceReader(size)
        return {}

    def do_trace_feed(self, data: bytes, last: bool) -> Reply:
        from cutweb.ui.trace_view import describe

        reader, self._reader = self._reader, None  # a refusal frees what was read, and the earlier trace stays
        assert reader is not None
        reader.feed(data)
        if not last:
            self._reader = reader
            return {}
        self._trace = reader.finish()
        return describe(self._trace, self._text)

    def do_trace_means(self, **request: Any) -> Reply:
        from cutweb.ui.trace_view import means

        if self._trace is None:
            raise Refusal("no_samples", "trace")
        return means(self._trace, request, self._text)
