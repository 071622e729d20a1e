"""Hooks in the interpreter's dynamic linker, by which site/scripts/worker-memory.js records and repeats its work.

A memory snapshot holds neither the function table nor the native modules, so these are linked again on a restore.
"""

from cutweb.publish import BuildError

_ACCESS = (
    "Module.linker={table:()=>wasmTable,free:()=>freeTableIndexes,grow:size=>growMemory(size),"
    "open:handle=>__dlopen_js(handle),find(handle,symbol){var found=LDSO.loadedLibsByHandle[handle].exports[symbol];"
    'if(typeof found=="function"&&!found.stub)addFunction(found,found.sig)}};'
)
_OPEN = "function __dlopen_js(handle){handle>>>=0;"
_FIND = "symbolIndex>>>=0;symbol=UTF8ToString(symbol);"
_ALLOCATE = "var getMemory=size=>{if(runtimeInitialized){return "
EDITS = {
    _OPEN: f"{_ACCESS}{_OPEN}Module.onLink?.(handle);",
    _FIND: f"{_FIND}Module.onLink?.(handle,symbol);",
    f"{_ALLOCATE}_calloc(size,1)": f"{_ALLOCATE}Module.onAllocate?.(()=>_calloc(size,1))??_calloc(size,1)",
}


def with_hooks(interpreter: bytes) -> bytes:
    for old, new in EDITS.items():
        if interpreter.count(old.encode()) != 1:
            raise BuildError(f"Pyodide's script has changed: it must hold this text exactly once: {old}")
        interpreter = interpreter.replace(old.encode(), new.encode())
    return interpreter
