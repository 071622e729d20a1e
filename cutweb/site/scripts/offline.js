// Saving the site for use offline, and taking up a new release.
import { flush, root } from "cutweb/address";
import { html, site } from "cutweb/dom";

let registration;
let reloading = false;
const report = (state) => (html.dataset.offline = state);

export async function saveForOffline() {
  if (site.single) return report("ready");
  try {
    const workers = navigator.serviceWorker;
    report("saving");
    workers.onmessage = ({ data }) => {
      report(data.whole ? "ready" : "unavailable");
      if (data.release !== site.release) html.dataset.update = "";
    };
    workers.oncontrollerchange = () => (reloading ? location.reload() : workers.controller.postMessage("check"));
    registration = (await workers.getRegistration(root)) ?? undefined;
    if (registration?.scope === root) registration.update().catch(() => {});
    else registration = await workers.register(`${root}service-worker.js`, { updateViaCache: "none" });
    const watch = (worker) => worker?.addEventListener("statechange", look);
    const look = () => {
      if (registration.waiting && registration.active) html.dataset.update = "";
      if (!registration.active && !registration.installing && !registration.waiting) report("unavailable");
    };
    registration.onupdatefound = () => watch(registration.installing);
    watch(registration.installing);
    look();
    if (registration.active?.state === "activated") registration.active.postMessage("check");
    document.addEventListener("visibilitychange", () => document.hidden || registration.update().catch(() => {}));
  } catch {
    report("unavailable");
  }
}

/** The inputs are in the address, so they survive. */
export function reload() {
  flush();
  reloading = true;
  if (registration?.waiting) registration.waiting.postMessage("take over");
  else location.reload();
}
