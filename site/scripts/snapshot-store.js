// Where the memory snapshot is kept. It is only a cache: whatever goes wrong here, there is simply no snapshot.
import { root } from "cutweb/address";
import { site } from "cutweb/dom";

const CACHE = `cutweb-memory ${root}`;
const ENTRY = `${root}memory`;
const ROOM = 300e6; // bytes free: several times what a snapshot takes

/** @typedef {{ memory: ArrayBuffer, notes: string }} Snapshot `notes` is the worker's own, as ASCII */

const sha256 = async (/** @type {BufferSource} */ bytes) => new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).join(".");

/** One sum over the release, the notes and the memory. */
const sealOf = async (/** @type {Snapshot} */ { memory, notes }) => sha256(new TextEncoder().encode(site.release + notes + (await sha256(memory))));

export async function discard() {
  try {
    await caches.delete(CACHE);
  } catch {
    // Storage is refused, so it holds nothing.
  }
}

/** @returns {Promise<Response | null>} the kept snapshot, still unread, if it is of this release; any other is deleted */
export async function lookUp() {
  try {
    const kept = await caches.match(ENTRY, { cacheName: CACHE });
    if (!kept || kept.headers.get("Release") === site.release) return kept ?? null;
  } catch {
    // One that cannot be found is dropped like a stale one.
  }
  await discard();
  return null;
}

/**
 * @param {Response} kept
 * @returns {Promise<Snapshot>} only if it is whole
 */
export async function recall(kept) {
  const snapshot = { memory: await kept.arrayBuffer(), notes: kept.headers.get("Notes") ?? "" };
  if (kept.headers.get("Seal") !== (await sealOf(snapshot))) throw new Error("its seal is broken");
  return snapshot;
}

export async function hasRoom() {
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.()) ?? {};
  return quota - usage > ROOM;
}

/** @param {Snapshot} snapshot */
export async function keep(snapshot) {
  const headers = { Release: site.release, Notes: snapshot.notes, Seal: await sealOf(snapshot) };
  await (await caches.open(CACHE)).put(ENTRY, new Response(snapshot.memory, { headers }));
}
