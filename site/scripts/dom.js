// Small helpers that every module uses.
export const site = JSON.parse(document.getElementById("site").textContent);
export const html = document.documentElement;
export const one = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** Children that are strings become text, never markup. */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** A string of the catalogue, from the page in view. */
export function say(key, details = {}) {
  const holder = one("#strings");
  holder.strings ??= JSON.parse(holder.textContent);
  return holder.strings[key].replace(/\{(\w+)\}/g, (_, name) => details[name]);
}

export const localised = (text) => (html.lang === "ru" ? String(text).replace(".", ",") : String(text));
export const rounded = (value, digits = 6) => localised(Number(Number(value).toPrecision(digits)));
globalThis.cutwebNumber = (value) => rounded(value, 4); // for the plots' tooltips

/** The number in typed text, or NaN. Python has the last word on what is valid. */
export const typedNumber = (text) => (text.trim() ? Number(text.replace(",", ".").replace("−", "-")) : NaN);

let toastTimer;
export function toast(message) {
  const element = one("#toast");
  element.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.textContent = ""), 5000);
}

/** Run `action` on a click of any `data-action` control within `root`. */
export function onAction(root, actions) {
  root.addEventListener("click", (event) => {
    const control = event.target.closest("[data-action]");
    actions[control?.dataset.action]?.(control);
  });
}

/** Call `use` with each file chosen in `input`; the same file may be chosen again. */
export function onFile(input, use) {
  input.addEventListener("change", async () => {
    if (input.files[0]) await use(input.files[0]);
    input.value = "";
  });
}

export const painted = () => new Promise((done) => (document.hidden ? done() : requestAnimationFrame(() => setTimeout(done))));
