// What the browser keeps. Storage may be refused or full, and nothing here may stop the app.
const VERSION = 1;

function read(name) {
  try {
    const stored = JSON.parse(localStorage.getItem(`cutweb.${name}`) ?? `{"version":${VERSION}}`);
    return stored.version === VERSION ? stored : null;
  } catch {
    return null;
  }
}

/** False if it was not kept. A record that cannot be read is never written over. */
export function store(name, changes) {
  const stored = read(name);
  try {
    if (stored) localStorage.setItem(`cutweb.${name}`, JSON.stringify({ ...stored, ...changes }));
    return Boolean(stored);
  } catch {
    return false;
  }
}

export const stored = (name) => read(name) ?? {};
export const settings = stored("settings");

export function choose(changes) {
  Object.assign(settings, changes);
  store("settings", changes);
}
