// The large files. They are gzipped by the builder and unpacked here, so no host's settings matter.
import { root } from "cutweb/address";
import { one, site } from "cutweb/dom";
import { watchdog } from "cutweb/watchdog";

const STALL = 60; // seconds

export class Failure extends Error {
  /** `kind` is a key of the catalogue's failures. */
  constructor(kind, detail) {
    super(detail);
    this.kind = kind;
  }
}

function embedded(name) {
  const text = one(`script[data-file="${name}"]`).textContent;
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

async function download(file, progress, cache) {
  const stop = new AbortController();
  let callOff = watchdog(STALL, () => stop.abort());
  try {
    const response = await fetch(root + file.path, { signal: stop.signal, cache });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const reader = response.body.getReader();
    const chunks = [];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      chunks.push(part.value);
      progress(part.value.length);
      callOff();
      callOff = watchdog(STALL, () => stop.abort());
    }
    return chunks;
  } catch (error) {
    throw new Failure("missing", `${file.path}: ${error.message}`);
  } finally {
    callOff();
  }
}

/** gzip's checksum catches a damaged file. A host may also have unpacked it for us. */
async function unpack(file, chunks) {
  const packed = new ReadableStream({
    start(stream) {
      chunks.forEach((chunk) => stream.enqueue(chunk));
      stream.close();
    },
  });
  const stream = chunks[0]?.[0] === 0x1f ? packed.pipeThrough(new DecompressionStream("gzip")) : packed;
  const bytes = await new Response(stream).arrayBuffer().catch(() => null);
  if (bytes?.byteLength !== file.unpacked) throw new Failure("corrupt", file.path);
  return bytes;
}

/** The download starts at once; the unpacking waits for `turn`, so that it does not hold up a more urgent file. */
export async function load(name, progress = () => {}, turn = null) {
  const file = site.files[name];
  if (site.single) {
    progress(file.size);
    await turn;
    try {
      return await unpack(file, [embedded(name)]);
    } catch {
      throw new Failure("corrupt", name);
    }
  }
  try {
    const [chunks] = await Promise.all([download(file, progress, "default"), turn]);
    return await unpack(file, chunks);
  } catch {
    return unpack(file, await download(file, () => {}, "reload")); // once more, past the browser's cache
  }
}

export const loadText = async (...how) => new TextDecoder().decode(await load(...how));
