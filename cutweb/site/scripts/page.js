// A model's page. At most one request is under way, and it always carries the latest inputs, so nothing queues up.
import * as address from "cutweb/address";
import { all, html, one, painted, say } from "cutweb/dom";
import { Form } from "cutweb/form";
import { Plots } from "cutweb/plots";
import { call, need, ready } from "cutweb/python";
import { connectScene, project } from "cutweb/scene";
import { setState, stage } from "cutweb/status";
import { connectTask } from "cutweb/task";

const IDLE = 350; // ms without input before the copies for print are made

export class Page {
  /** `go(page, fragment)` opens another page. `carried` holds the fields' texts across a change of language. */
  constructor(name, fragment, view, go, carried) {
    Object.assign(this, { name, fragment, go, root: one("main"), view: { ...view }, early: {}, chores: [], onShow: [] });
    this.form = new Form(this.root, (key) => this.changed(key));
    this.plots = new Plots(this.root, () => this.work());
    this.slots = new Map(all("[data-slot]", this.root).map((slot) => [slot.dataset.slot, slot]));
    all("[data-turns]", this.root).forEach((drawing) => connectScene(drawing.parentNode));
    const { ask, pin, plot_x, plot_y, tolerance, variant, ...given } = address.pairs(fragment);
    this.unread = Object.fromEntries(Object.entries({ ask, pin, plot_x, plot_y, tolerance, variant }).filter(([, value]) => value));
    this.form.set({ ...this.form.defaults, ...given, ...carried });
    this.lock(Boolean(ask));
    // The drawing in the page's markup shows the defaults, which must not pass for a link's answer.
    html.toggleAttribute("data-linked", Object.entries(this.form.values).some(([key, text]) => text !== this.form.defaults[key]));
    this.opened = this.open(carried);
  }

  async open(carried) {
    await ready;
    if ("scipy" in this.root.dataset) await need("scipy");
    if (this.closed) return;
    stage("computing");
    const link = await call("open", { page: this.name, fragment: this.fragment, view: this.view });
    if (this.closed) return;
    this.form.set({ ...link.fields, ...carried, ...this.early });
    this.keepAddress = Boolean(link.notices); // a damaged link stays in the address bar until something is changed
    one("#notices ul").innerHTML = link.notices ?? "";
    one("#notices").hidden = !link.notices;
    Object.assign(this.view, link.view);
    this.task = link.task;
    this.lock(Boolean(link.task));
    if (link.task) connectTask(this, link.task);
    this.dirty = this.started = true;
    await this.work();
    if (this.closed) return;
    this.plots.watch();
    setState("live");
  }

  close() {
    this.closed = true;
    this.plots.close();
    clearTimeout(this.idleTimer);
  }

  lock(locked) {
    this.concealed = locked;
    this.root.classList.toggle("tasked", locked);
    this.root.classList.toggle("concealed", locked);
    all("[data-given]", this.root).forEach((group) => (group.disabled = locked));
  }

  reveal() {
    this.concealed = false;
    this.root.classList.remove("concealed");
    one("[data-action=reveal]").hidden = true;
    this.refresh();
  }

  get link() {
    return address.linkTo(this.name, this.fragment);
  }

  changed(key) {
    this.keepAddress = false;
    if (!this.started && key) this.early[key] = this.form.values[key];
    if (!this.started || html.dataset.state === "error") this.keepInputs();
    this.refresh();
  }

  /** Put the fields into the address as they stand, for when Python cannot. */
  keepInputs() {
    const { units, reader, ...view } = this.view;
    this.fragment = address.framed({ ...(this.started ? {} : this.unread), ...view, ...this.form.asKeys() });
    address.replace(this.link);
  }

  refresh() {
    this.dirty = true;
    return this.work();
  }

  /** Make the present case a step of the browser's history, so that Back undoes what follows. */
  checkpoint() {
    address.push(this.link);
  }

  apply(values) {
    this.checkpoint();
    this.form.set(values);
    if (!this.started) Object.assign(this.early, values);
    this.onShow.forEach((draw) => draw());
    this.changed();
  }

  leave(page, values) {
    this.go(page, address.framed(Object.fromEntries(Object.entries(values).filter(([, text]) => text !== ""))));
  }

  /** The reply for the inputs as they now stand, or null if they have no answer. */
  async settled() {
    await this.opened;
    await this.work();
    return this.root.classList.contains("stale") ? null : this.reply;
  }

  work() {
    if (!this.started || this.closed) return Promise.resolve();
    return (this.working ??= this.run().finally(() => {
      this.working = null;
      if (this.dirty) this.work();
    }));
  }

  async run() {
    clearTimeout(this.idleTimer);
    while (!this.closed) {
      if (this.dirty) await this.compute();
      const due = this.reply && !this.concealed && !this.closed ? this.plots.due : [];
      const quick = due.filter((key) => key !== "explore");
      if (html.dataset.state === "loading" && due.length) stage("plotting");
      if (quick.length) await this.plots.update(quick);
      else if (this.dirty) continue;
      else if (!due.length) break;
      else if ((await call("sweep")).done !== false && !this.closed) await this.plots.update(due);
    }
    this.idleTimer = setTimeout(() => this.doChores(false), IDLE);
  }

  async compute() {
    this.dirty = false;
    const reply = await call("update", { fields: this.form.values, view: this.view });
    if (this.closed) return;
    const errors = reply.errors ?? { "": say("fault") };
    const failed = Object.keys(errors).length > 0;
    this.form.showErrors(errors);
    this.root.classList.toggle("stale", failed);
    one("#stale").textContent = failed ? `${say(this.reply ? "stale" : "no_result")} ${Object.values(errors)[0]}` : "";
    if (failed) return this.announce();
    this.reply = reply;
    this.fragment = reply.fragment;
    if (!this.keepAddress) address.replace(this.link);
    const drawings = Object.entries(reply.slots).filter(([name]) => name.startsWith("drawing-") && !this.slots.get(name).closest(".reveals"));
    this.fill(this.concealed ? Object.fromEntries(drawings.map(([name, svg]) => [name, svg.replace(/<tspan class="n">.*?<\/tspan>/g, "")])) : reply.slots);
    html.removeAttribute("data-linked");
    if (!this.dirty) this.form.follow(this.concealed ? reply.given : reply.hints, reply.ranges);
    this.onShow.forEach((draw) => draw());
    this.plots.outdate();
    this.chores = this.concealed ? ["report"] : [...this.plots.cards.keys(), "report"];
    delete this.root.dataset.printable;
    this.announce();
  }

  /** For the benchmark and the tests. */
  announce() {
    this.root.dispatchEvent(new Event("computed"));
  }

  fill(slots) {
    for (const [name, markup] of Object.entries(slots)) {
      const slot = this.slots.get(name);
      if (slot.shown === markup) continue;
      slot.innerHTML = slot.shown = markup;
      project(slot);
    }
  }

  /** Each plot as SVG and as a table, and the report's own parts. Unless `urgent`, any new input stops it. */
  async doChores(urgent) {
    const { chores } = this;
    while (chores.length && chores === this.chores && !this.closed && (urgent || !this.working)) {
      const [key] = chores;
      if (key === "explore" && (await call("sweep")).done === false) continue;
      if (this.closed) return;
      const reply = await (key === "report" ? call("report", { link: this.link }) : call("paper", { key }));
      if (this.closed || chores !== this.chores) return;
      this.fill(reply.slots ?? {});
      if (chores[0] === key) chores.shift();
      if (!urgent) await painted();
    }
    if (!chores.length && chores === this.chores) this.root.dataset.printable = "";
  }
}
