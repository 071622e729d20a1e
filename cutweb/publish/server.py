"""A static server on loopback, for `cutweb serve`, the tests and the benchmark. It compresses nothing."""

import contextlib
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Self

# Windows takes these from its registry, where they are often wrong.
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".html": "text/html"}
_TYPES |= {
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".txt": "text/plain; charset=utf-8",
}


class Handler(SimpleHTTPRequestHandler):
    server: "Server"

    def translate_path(self, path: str) -> str:
        self.directory = str(self.server.folder)
        prefix = self.server.prefix
        return super().translate_path(path.removeprefix(prefix)) if path.startswith(prefix) else ""

    def guess_type(self, path: Any) -> str:
        return _TYPES.get(Path(path).suffix) or super().guess_type(path)

    def send_response(self, code: int, message: str | None = None) -> None:
        super().send_response(code, message)
        lasting = code == 200 and "/assets/" in self.path
        self.send_header("Cache-Control", "max-age=31536000, immutable" if lasting else "no-cache")

    def copyfile(self, source: Any, outputfile: Any) -> None:
        data = source.read()
        self.server.sent.append((self.path, len(data)))
        with contextlib.suppress(ConnectionError):
            outputfile.write(data)

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not logged."""


class Server(ThreadingHTTPServer):
    """Serves `folder` under `prefix`. In a `with` block it runs in the background. `sent` lists paths and sizes."""

    request_queue_size = 64

    def __init__(self, folder: Path, port: int = 0, prefix: str = "/", handler: type[Handler] = Handler) -> None:
        super().__init__(("127.0.0.1", port), handler)
        self.folder, self.prefix = folder, prefix
        self.sent: list[tuple[str, int]] = []

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.server_port}{self.prefix}"

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()
