// Keeps one whole release for use offline. The builder puts RELEASE and FILES (each path with the sha256 sums it may have) above this line.
const SCOPE = self.registration.scope;
const PREFIX = `cutweb ${SCOPE} `;
const CACHE = PREFIX + RELEASE;

async function intact(path, response) {
  if (!response?.ok) return null;
  const body = await response.arrayBuffer();
  const digest = [...new Uint8Array(await crypto.subtle.digest("SHA-256", body))].map((byte) => byte.toString(16).padStart(2, "0"));
  // Some hosts add to pages, so a page need only be whole and of this release.
  const page = path.endsWith(".html") ? new TextDecoder().decode(body) : "";
  const good = FILES[path].includes(digest.join("")) || (page.includes(RELEASE) && page.includes("</html>"));
  return good ? new Response(body, { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } }) : null;
}

async function obtain(path) {
  const address = SCOPE + path;
  const found =
    (await intact(path, await caches.match(address))) ??
    (await intact(path, await fetch(address, { cache: path.startsWith("assets/") ? "force-cache" : "reload" }))) ??
    (await intact(path, await fetch(address, { cache: "reload" })));
  if (!found) throw new Error(`${path} is missing or is not of release ${RELEASE}`);
  return found;
}

// If any file fails, so does the install, and the old release stays in charge. The next try keeps what arrived.
async function install() {
  const cache = await caches.open(CACHE);
  await Promise.all(Object.keys(FILES).map(async (path) => cache.put(SCOPE + path, await obtain(path))));
}

async function activate() {
  for (const name of await caches.keys()) if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  await self.clients.claim();
}

async function respond(request, path) {
  const kept = request.cache === "reload" && path.startsWith("assets/") ? null : await caches.match(SCOPE + path, { cacheName: CACHE }).catch(() => null);
  if (kept) return kept;
  // The browser has dropped or damaged our copy: mend it, if the host still has this release.
  const response = await fetch(request);
  const copy = await intact(path, response.clone());
  if (copy) await caches.open(CACHE).then((cache) => cache.put(SCOPE + path, copy)).catch(() => {});
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", async ({ data, source }) => {
  if (data === "take over") self.skipWaiting();
  if (data === "check") source.postMessage({ whole: await mended(), release: RELEASE });
});

async function mended() {
  try {
    if ((await (await caches.open(CACHE)).keys()).length < Object.keys(FILES).length) await install();
    return true;
  } catch {
    return false;
  }
}

self.addEventListener("fetch", (event) => {
  const address = event.request.url.split(/[?#]/)[0];
  if (event.request.method !== "GET" || !address.startsWith(SCOPE)) return;
  const path = address.slice(SCOPE.length).replace(/(^|\/)$/, "$1index.html");
  if (path in FILES) event.respondWith(respond(event.request, path));
  else if (`${path}/index.html` in FILES) event.respondWith(Response.redirect(`${address}/`));
});
