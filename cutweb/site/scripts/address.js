// Addresses: PAGE/#keys on the site, and cutweb.html#page=PAGE&keys in the single file. Both open either form.
import { site } from "cutweb/dom";

export const root = new URL(site.root, location.href).href;
const file = location.href.split("#")[0];
const AND = /&(?:amp;|amp%3B)*/; // as mail and some editors write it

const decoded = (text) => {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
};

export const pairs = (fragment) =>
  Object.fromEntries(fragment.split(AND).filter((part) => part.includes("=")).map((part) => part.split(/=(.*)/s, 2).map(decoded)));

export const joined = (values) =>
  Object.entries(values).map(([key, value]) => `${key}=${encodeURIComponent(value).replace(/%2C/g, ",").replace(/%3B/g, ";")}`).join("&");

/** Keys as a whole link, with the count and the end by which a cut is noticed. */
export const framed = (values) => joined({ v: 2, n: Object.keys(values).length, ...values, end: 1 });

/** The page and keys of any cutweb address, wherever it was made. `unknown` is a page name that we do not have. */
export function parse(address) {
  const [place, fragment = ""] = address.trim().split(/#(.*)/s, 2);
  const named = pairs(fragment).page;
  const folder = place.split("?")[0].replace(/\/(index\.html)?$/, "").split("/").pop();
  const ours = place.split("?")[0].replace(/index\.html$/, "") === root;
  const page = named ?? (!ours && site.pages.includes(folder) ? folder : "home");
  const keys = fragment.split(AND).filter((part) => !part.startsWith("page=")).join("&");
  return site.pages.includes(page) ? { page, fragment: keys } : { page: "home", fragment: "", unknown: page.slice(0, 40) };
}

/** A page's address, up to where its keys begin. */
export const prefix = (page) => (site.single ? `${file}#page=${page}&` : `${root}${page === "home" ? "" : `${page}/`}#`);
export const linkTo = (page, fragment) => (prefix(page) + fragment).replace(/[#&]$/, "");

// Browsers refuse more than about 100 changes of address in half a minute, so a long drag is written less often.
let recent = [];
let waiting = null;
let timer;

export function flush() {
  clearTimeout(timer);
  if (waiting && waiting !== location.href) {
    recent.push(performance.now());
    history.replaceState(null, "", waiting);
  }
  waiting = null;
}

export function replace(address) {
  const due = waiting === null;
  waiting = address;
  recent = recent.filter((time) => time > performance.now() - 30000);
  if (recent.length < 30) flush();
  else if (due) timer = setTimeout(flush, 500);
}

export function push(address) {
  flush();
  history.pushState(null, "", address);
}

export function forget() {
  waiting = null;
}
