// What a snapshot holds, as one buffer: Pyodide's header, the memory without its empty stretches, and the files still needed.
// The buffer is the length of its index, the index as JSON, and then those parts in that order.

const BLOCK = 65536; // bytes: WebAssembly's page

/**
 * @typedef {import("cutweb/worker-memory").Interpreter} Interpreter
 * @typedef {{ header: number, size: number, blocks: number[], files: [string, number][] }} Index `blocks` are the offsets of those kept
 */

/**
 * @param {Uint8Array} snapshot as Pyodide makes it
 * @param {string[]} paths
 * @param {Interpreter["FS"]} FS
 */
export function packImage(snapshot, paths, FS) {
  const header = new DataView(snapshot.buffer, snapshot.byteOffset).getUint32(4, true);
  const memory = snapshot.subarray(header);
  const offsets = Array.from({ length: memory.length / BLOCK }, (_, i) => i * BLOCK);
  const blocks = offsets.filter((at) => memory.subarray(at, at + BLOCK).some(Boolean));
  const contents = paths.map((path) => FS.readFile(path));
  const index = new TextEncoder().encode(JSON.stringify({ header, size: memory.length, blocks, files: paths.map((path, i) => [path, contents[i].length]) }));
  const parts = [index, snapshot.subarray(0, header), ...blocks.map((at) => memory.subarray(at, at + BLOCK)), ...contents];
  const image = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 4));
  new DataView(image.buffer).setUint32(0, index.length, true);
  let offset = 4;
  for (const part of parts) {
    image.set(part, offset);
    offset += part.length;
  }
  return image.buffer;
}

/**
 * Put the files and the memory in place. Pyodide asks for the memory once more when it takes over, which undoes
 * whatever has run in between, such as the constructors of native modules.
 * @param {ArrayBuffer} image
 * @param {Interpreter} interpreter
 */
export function placeImage(image, interpreter) {
  const { API, FS, linker } = interpreter;
  let offset = 4;
  const next = (/** @type {number} */ length) => new Uint8Array(image, (offset += length) - length, length);
  /** @type {Index} */
  const index = JSON.parse(new TextDecoder().decode(next(new DataView(image).getUint32(0, true))));
  const header = next(index.header).slice();
  const blocks = new Map(index.blocks.map((at) => [at, next(BLOCK)]));
  for (const [path, length] of index.files) {
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, next(length));
  }
  if (index.size > interpreter.HEAP8.length) linker.grow(index.size);
  const { restoreSnapshot } = API;
  for (const [at, block] of blocks) interpreter.HEAP8.set(block, at);
  API.restoreSnapshot = () => {
    for (let at = 0; at < index.size; at += BLOCK) {
      const block = blocks.get(at);
      if (block) interpreter.HEAP8.set(block, at);
      else interpreter.HEAP8.fill(0, at, at + BLOCK);
    }
    return restoreSnapshot(header);
  };
}
