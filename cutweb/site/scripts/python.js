// The one worker that serves every page.
import { root } from "cutweb/address";
import { Failure, load, loadText } from "cutweb/assets";
import { make, site } from "cutweb/dom";
import { fail, meter } from "cutweb/status";

const SILENCE = 8000; // an idle worker that does not even acknowledge a request is dead
const PATIENCE = 180000;
const START = ["loader", "interpreter", "wasm", "stdlib", "packages", "app", "bokeh"];
const parts = new Map();
let worker, pending;
let queue = Promise.resolve();

function die(error) {
  worker?.terminate();
  fail(error);
}

/** One message at a time. After a failure nothing settles any more: the page offers a fresh start instead. */
function send(message, transfer = []) {
  const exchange = () =>
    new Promise((resolve) => {
      const wait = (time) => setTimeout(() => die(new Failure("worker", "no answer")), time);
      let timer = wait(message.start ? PATIENCE : SILENCE);
      pending = (reply) => {
        clearTimeout(timer);
        if (reply.heard) timer = wait(PATIENCE);
        else if (reply.fatal) die(new Failure("worker", reply.fatal));
        else resolve(reply);
      };
      worker.postMessage(message, transfer);
    });
  return (queue = queue.then(exchange));
}

const never = (error) => new Promise(() => die(error));

const progress = meter("downloading", START.reduce((sum, name) => sum + site.files[name].size, 0));
const interpreterFiles = Promise.all(START.slice(0, 4).map((name) => load(name, progress)));

async function start() {
  const archives = Promise.all(["packages", "app"].map((name) => load(name, progress, interpreterFiles)));
  archives.catch(die);
  worker = new Worker(site.single ? site.worker : root + site.worker, { type: "module" });
  worker.onmessage = ({ data }) => pending(data);
  worker.onerror = (event) => die(new Failure("worker", event.message));
  const [loader, interpreter, wasm, stdlib] = await interpreterFiles;
  send({ start: { loader, interpreter, wasm, stdlib } }, [loader, interpreter, wasm, stdlib]);
  for (const archive of await archives) await install(archive);
}

const install = (archive) => send({ archive }, [archive]);

export const ready = start().catch(never);

/** BokehJS and Panel's models, which start on this thread while Python imports its side of them. */
export const plotting = loadText("bokeh", progress, ready)
  .then((code) => document.head.append(make("script", {}, `${code};Bokeh.set_log_level("warn")`)))
  .catch(never);

/** Load a part that the first page does not pay for: `scipy` or `xlsx`. */
export function need(name) {
  if (!parts.has(name)) {
    const loading = () => load(name, meter(`downloading_${name}`, site.files[name].size)).then(install);
    parts.set(name, ready.then(loading).catch(never));
  }
  return parts.get(name);
}

/** Call a method of the Python session. `data` is an ArrayBuffer, and is given away. */
export async function call(method, details = {}, data) {
  await ready;
  const reply = await send({ request: JSON.stringify({ do: method, ...details }), data }, data ? [data] : []);
  if (!reply.fault) return JSON.parse(reply.json);
  console.error(reply.fault);
  return { fault: true };
}
