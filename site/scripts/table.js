// The editable table of a page. It holds texts; Python reads and checks them.
import { all, localised, make, onAction, one, rounded, say } from "cutweb/dom";

const PAGE = 100; // rows on screen at a time
const NUMERIC = /^[\s\d.,+\-−eE°′'″"]*$/;

/** Long fractions are shortened on screen only, and whole minutes of arc are shown as such. */
function shown(text, angle) {
  const value = Number(text);
  if (text === "" || Number.isNaN(value)) return text;
  if (text.length < 10 && !(angle && value % 1)) return localised(text);
  const minutes = Math.round(Math.abs(value) * 60);
  const whole = angle && minutes % 5 === 0 && Math.abs(Math.abs(value) * 60 - minutes) < 1e-7;
  return whole ? `${value < 0 ? "-" : ""}${Math.floor(minutes / 60)}°${minutes % 60}′` : rounded(value, 7);
}

export class TableEditor {
  constructor(root, changed) {
    this.root = root;
    this.body = one(":scope > .scrolls tbody", root);
    this.columns = [];
    this.rows = [];
    this.first = 0;
    this.changed = () => changed([this.keys, ...this.rows.map((row) => [...row])]);
    this.body.addEventListener("input", ({ target }) => {
      this.rows[target.dataset.row][target.dataset.cell] = target.value;
      this.changed();
    });
    this.body.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
      if (step && event.target.dataset.cell) {
        event.preventDefault();
        this.focus(Number(event.target.dataset.row) + step, event.target.dataset.cell);
      }
    });
    onAction(root, {
      "add-row": () => this.add({}),
      "remove-row": (button) => {
        this.rows.splice(button.dataset.row, 1);
        this.edited();
        this.focus(Math.min(button.dataset.row, this.rows.length - 1), 0);
      },
      "clear-table": () => {
        this.beforeClear?.();
        this.rows = [];
        this.add({});
      },
      "new-table": ({ dataset }) => {
        this.beforeClear?.();
        this.setColumns(all("[data-column]:not([data-rare])", one(`template[data-layout=${dataset.layout}]`, root).content).map((cell) => cell.dataset.column));
        this.rows = [];
        this.add({});
      },
      "turn-page": (button) => {
        this.first = Math.max(this.first + PAGE * button.dataset.step, 0);
        this.draw();
      },
    });
  }

  get keys() {
    return this.columns.map((column) => column.dataset.column);
  }

  /** Show the layout that has these columns: its usual ones, and the rare ones among them. */
  setColumns(keys) {
    const layouts = all("template[data-layout]", this.root);
    const has = (layout) => keys.every((key) => all("[data-column]", layout.content).some((cell) => cell.dataset.column === key));
    const layout = layouts.find(has) ?? layouts[0];
    const [header, before] = [layout.content.cloneNode(true), String(this.keys)];
    all("[data-rare]", header).forEach((cell) => keys.includes(cell.dataset.column) || cell.remove());
    if (before === String(all("[data-column]", header).map((cell) => cell.dataset.column))) return;
    one(":scope > .scrolls thead", this.root).replaceChildren(header);
    this.columns = all("thead th[data-column]", this.root);
    this.layout = layout.dataset.layout;
    this.root.dispatchEvent(new Event("layout"));
  }

  /** From a link's text, or from rows under a row of keys. */
  load(value) {
    const [keys, ...rows] = Array.isArray(value) ? value : value.split(";").slice(0, 2001).map((row) => row.split(","));
    this.setColumns(keys);
    this.rows = rows.map((row) => this.keys.map((key) => row[keys.indexOf(key)] ?? ""));
    this.first = 0;
    this.draw();
  }

  asText() {
    const rows = this.rows.map((row) => row.map((cell) => cell.replaceAll(",", ".").replaceAll(";", " ")));
    return [this.keys, ...rows].join(";");
  }

  /** Append a row from texts by column. */
  add(cells, focus = true) {
    this.rows.push(this.columns.map((column) => cells[column.dataset.column] ?? ""));
    this.first = this.rows.length;
    this.edited();
    if (focus) this.focus(this.rows.length - 1, 0);
  }

  /** Fill in a pasted block of bare numbers from the cell in focus. False if it is a whole table instead. */
  fill(input, text) {
    const block = text.replace(/[\r\n]+$/, "").split(/\r?\n/).map((line) => line.split("\t"));
    const [row, cell] = [Number(input.dataset.row), Number(input.dataset.cell)];
    const width = Math.max(...block.slice(0, 2000).map((line) => line.length));
    const whole = row === 0 && width === this.columns.length && block.length > 1;
    if (whole || block.length > 2000 || cell + width > this.columns.length || !NUMERIC.test(text) || /,.*,/.test(block[0][0])) return false;
    block.forEach((line, i) => (this.rows[row + i] ??= this.columns.map(() => "")).splice(cell, line.length, ...line));
    this.edited();
    this.focus(row, cell);
    return true;
  }

  edited() {
    this.draw();
    this.changed();
  }

  focus(row, cell) {
    one(`input[data-row="${row}"][data-cell="${cell}"]`, this.body)?.focus();
  }

  draw() {
    this.first = Math.min(this.first, Math.max(Math.ceil(this.rows.length / PAGE) - 1, 0) * PAGE);
    const rows = this.rows.slice(this.first, this.first + PAGE).map((texts, i) => {
      const row = this.first + i;
      const cells = this.columns.map((column, cell) => {
        const name = say("cell", { row: row + 1, name: column.textContent });
        const value = shown(texts[cell] ?? "", column.dataset.unit === "°");
        return make("td", {}, make("input", { value, "aria-label": name, "data-row": row, "data-cell": cell, autocomplete: "off" }));
      });
      const remove = { type: "button", class: "quiet", "data-action": "remove-row", "data-row": row, "aria-label": say("remove_row", { row: row + 1 }) };
      return make("tr", {}, make("th", { scope: "row" }, String(row + 1)), ...cells, make("td", {}, make("button", remove, "×")));
    });
    this.body.replaceChildren(...rows);
    one(".pager", this.root).hidden = this.rows.length <= PAGE;
  }
}
