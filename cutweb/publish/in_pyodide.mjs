// Runs a function of compiler.py in Pyodide: node in_pyodide.mjs RUNTIME_FOLDER WORK_FOLDER FUNCTION
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, work, name] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")));
globalThis.XMLHttpRequest ??= class {}; // Panel imports it, as every browser has it
const pyodide = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONOPTIMIZE: "2" } });
pyodide.FS.mkdir("/work");
pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root: work }, "/work");
try {
  pyodide.runPython(`${readFileSync(new URL("compiler.py", import.meta.url), "utf8")}\n${name}()`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
