"""ESLint and tsc on every script, but for the untyped ones that tsconfig.json excludes. Installs both if need be."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from cutweb.publish.runtime import node_and_npm

ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    node, npm = node_and_npm(print)
    pins, stamp = (ROOT / "package.json").read_bytes(), ROOT / "node_modules" / "installed.json"
    if not stamp.exists() or stamp.read_bytes() != pins:
        path = os.pathsep.join([str(Path(node[0]).parent), os.environ.get("PATH", "")])
        install = [*npm, "install", "--no-package-lock", "--ignore-scripts", "--no-audit", "--no-fund"]
        if subprocess.call(install, cwd=ROOT, env=os.environ | {"PATH": path}):
            return 1
        stamp.write_bytes(pins)
    linted = subprocess.call([*node, "node_modules/eslint/bin/eslint.js", "--max-warnings", "0", "."], cwd=ROOT)
    tsc = [*node, "node_modules/typescript/bin/tsc", "--pretty", "false"]
    typed = subprocess.run(tsc, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    # tsc also reports on an excluded script when a checked one imports it.
    untyped = tuple(f"{name}(" for name in json.loads((ROOT / "tsconfig.json").read_bytes())["exclude"])
    findings = [found for found in re.findall(r"(?m)^\S.*(?:\n .*)*", typed.stdout) if not found.startswith(untyped)]
    print("\n".join(findings) or "tsc: no findings")
    return int(bool(linted or findings or (typed.returncode and not typed.stdout)))


if __name__ == "__main__":
    sys.exit(main())
