// Bringing a table in by file, drop or paste. One that cannot be read leaves the old one in place.
import { ColumnMap } from "cutweb/column-map";
import { onAction, onFile, one, say } from "cutweb/dom";
import { call, need } from "cutweb/python";

export function connectTableFiles(page) {
  const editor = page.form.table;
  const { root } = editor;
  const [error, report, box] = [one(".file-error", root), one(".reading", root), one(".paste-box", root)];
  const map = new ColumnMap(one(".map", root));
  editor.beforeClear = () => page.checkpoint();

  async function read(blob, pasted) {
    // One byte past the limit is enough for Python to refuse.
    const data = await blob.slice(0, Number(root.dataset.limit) + 1).arrayBuffer();
    error.textContent = "";
    root.setAttribute("aria-busy", "true");
    if (new Uint8Array(data)[0] === 0x50 && new Uint8Array(data)[1] === 0x4b) await need("xlsx");
    const reply = await call("read_table", { pasted, page: page.name }, data);
    root.removeAttribute("aria-busy");
    const name = blob.name && "name" in page.form.values ? { name: [...blob.name.replace(/\.\w+$/, "")].slice(0, 60).join("") } : {};
    map.start(reply, (next) => use(next, name));
    use(reply, name);
  }

  function use(reply, name) {
    error.textContent = reply.fields ? "" : `${reply.refused ?? say("fault")} ${say("table_kept")}`;
    one(".file-warnings", root).innerHTML = reply.warnings ?? "";
    report.hidden = !reply.fields;
    if (!reply.fields) return;
    one("ul", report).innerHTML = reply.notes;
    report.open = !reply.map;
    box.hidden = true;
    page.apply({ ...reply.fields, ...name });
  }

  onFile(one("[type=file]", root), (file) => read(file, false));
  root.addEventListener("dragover", (event) => event.preventDefault());
  root.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files[0]) return;
    event.preventDefault();
    if (!page.task) read(event.dataTransfer.files[0], false);
  });
  editor.body.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trim()) || !event.target.dataset.cell) return;
    event.preventDefault();
    page.checkpoint();
    if (!editor.fill(event.target, text)) read(new Blob([text]), true);
  });
  onAction(root, {
    "show-paste": () => {
      box.hidden = !box.hidden;
      one("textarea", box).focus();
    },
    "read-paste": () => read(new Blob([one("textarea", box).value]), true),
  });
}
