// The worker's side of a memory snapshot. Native modules lie outside the memory, so their linking is recorded and repeated.
// publish/linker.py puts the hooks into the interpreter.

/**
 * @typedef {{ length: number, free: number[] }} Slots the size of the function table, and its empty places
 * @typedef {Slots & { handle: number, symbol?: string }} Link a call of dlopen, or with a symbol of dlsym
 * @typedef {{ links: Link[], pointers: number[], end: Slots }} Linking
 * @typedef {object} Interpreter Emscripten's module
 * @property {Uint8Array} HEAP8
 * @property {{ restoreSnapshot(memory: Uint8Array): unknown }} API
 * @property {{ readFile(path: string): Uint8Array, writeFile(path: string, data: Uint8Array): void, mkdirTree(path: string): void }} FS
 * @property {{ table(): WebAssembly.Table, free(): number[], grow(size: number): unknown, open(handle: number): unknown, find(handle: number, symbol: string): void }} linker
 * @property {(handle: number, symbol?: string) => void} [onLink]
 * @property {(allocate: () => number) => number | undefined} [onAllocate]
 */

/**
 * @param {Interpreter} interpreter
 * @returns {() => Linking} gives what has been linked since
 */
export function recordLinking(interpreter) {
  const { linker } = interpreter;
  const slots = () => ({ length: linker.table().length, free: [...linker.free()] });
  const links = /** @type {Link[]} */ ([]);
  const pointers = /** @type {number[]} */ ([]);
  interpreter.onLink = (handle, symbol) => links.push({ handle, symbol, ...slots() });
  interpreter.onAllocate = (allocate) => pointers[pointers.push(allocate()) - 1];
  return () => ({ links, pointers, end: slots() });
}

/**
 * @param {Interpreter} interpreter with the snapshot's memory and files in place
 * @param {Linking} linking
 */
export function repeatLinking(interpreter, { links, pointers, end }) {
  const { linker } = interpreter;
  /** Slots are also taken and freed between the calls, and each function must land where the memory says it is. */
  const arrange = (/** @type {Slots} */ { length, free }) => {
    if (linker.table().length > length) throw new Error("the function table differs from the snapshot's");
    linker.table().grow(length - linker.table().length);
    linker.free().splice(0, Infinity, ...free);
  };
  const left = [...pointers];
  interpreter.onAllocate = () => left.shift();
  for (const link of links) {
    arrange(link);
    if (link.symbol !== undefined) linker.find(link.handle, link.symbol);
    else if (!linker.open(link.handle)) throw new Error("a native module of the snapshot did not link");
  }
  delete interpreter.onAllocate;
  arrange(end);
  if (left.length) throw new Error("the native modules differ from the snapshot's");
}
