// The page's state: loading with progress, live, or failed with a way to try again.
import { html, one, rounded, say } from "cutweb/dom";

let current = () => {};

function show(message, share) {
  one("#status-text").textContent = message;
  // An animated bar would repaint at every frame, and slow the start that it stands for.
  Object.assign(one("#status progress"), { hidden: share === undefined, value: share ?? 0 });
}

/** Draw the state again, after the page's markup has been replaced. */
export const restore = () => current();

function set(draw) {
  if (html.dataset.state !== "error") (current = draw)();
}

export const stage = (key) => set(() => show(say(key)));

/** Returns a function to call with each number of bytes that arrives. */
export function meter(key, total) {
  let got = 0;
  return (bytes) => {
    got = Math.min(got + bytes, total);
    const details = { got: rounded(got / 1e6, 2), total: rounded(total / 1e6, 2) };
    set(() => (got < total ? show(say(key, details), got / total) : show(say("starting"))));
  };
}

export function setState(state) {
  if (html.dataset.state !== "error") html.dataset.state = state;
}

export function fail(error) {
  if (html.dataset.state === "error") return;
  current = () => {
    one("#failure-text").textContent = say(`failure_${error.kind ?? "worker"}`);
    one("#failure-detail").textContent = error.kind === "missing" || error.kind === "corrupt" ? error.message : "";
  };
  current();
  one("#theory")?.setAttribute("open", ""); // it is all that is left to read
  console.warn(error);
  html.dataset.state = "error";
  if (error.kind === "missing") dispatchEvent(new Event("filemissing"));
}
