// The plots: only those in view are kept up to date. The rest of the page's copies are made while nothing else happens.
import { all, html, one, painted, say, toast } from "cutweb/dom";
import { call, plotting } from "cutweb/python";

const mounted = new Map(); // Python's plot number: its element and Bokeh document. They outlive pages.
let embedding = null; // the element that Bokeh is making a plot in
let turn = Promise.resolve(); // replies are drawn in Python's order, since a patch needs the plot that an earlier one made
export const isDark = () => (html.dataset.theme ? html.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);

async function draw(holder, { plot, item, patch }) {
  if (item) mounted.set(plot, { element: document.createElement("div") });
  const own = mounted.get(plot);
  if (own.element.parentNode !== holder) holder.replaceChildren(own.element);
  if (!item) return own.document.apply_json_patch(patch);
  embedding = own.element;
  own.document = (await Bokeh.embed.embed_item(item, own.element)).roots[0].model.document;
  embedding = null;
}

export class Plots {
  /** `wake` is called when there may be work to do. */
  constructor(root, wake) {
    this.cards = new Map(all("[data-chart]", root).map((card) => [card.dataset.chart, card]));
    this.inView = new Set([...this.cards.keys()].slice(0, 1)); // the first is drawn before the page counts as live
    this.stale = new Set();
    this.watcher = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) this.inView[isIntersecting ? "add" : "delete"](target.dataset.chart);
      wake();
    });
  }

  watch() {
    this.cards.forEach((card) => this.watcher.observe(card));
  }

  /** A plot that is under way must still be finished, and for that Bokeh needs a place in the document. */
  close() {
    this.closed = true;
    this.watcher.disconnect();
    if (embedding) one("#parking").replaceChildren(embedding);
  }

  outdate() {
    this.stale = new Set(this.cards.keys());
    this.cards.forEach((card) => delete card.dataset.drawn);
  }

  get due() {
    return [...this.stale].filter((key) => this.inView.has(key));
  }

  update(keys) {
    keys.forEach((key) => this.stale.delete(key));
    // The numbers reach the screen first. A frame that is out of view may never be painted, so the wait has an end.
    const numbers = Promise.race([painted(), new Promise((done) => setTimeout(done, 40))]);
    const asked = Promise.all([call("plots", { keys, dark: isDark() }), plotting, turn, numbers]);
    const shown = asked.then(([replies]) => this.show(keys, replies));
    turn = shown.catch(() => {});
    return shown;
  }

  async show(keys, replies) {
    if (replies.fault) toast(say("fault"));
    for (const key of keys.filter((key) => replies[key])) {
      const card = this.cards.get(key);
      const legend = one("[data-slot^=legend]", card);
      if (legend.shown !== replies[key].legend) legend.innerHTML = legend.shown = replies[key].legend;
      await draw(this.closed ? one("#parking") : one(".canvas", card), replies[key]);
      card.dataset.drawn = "";
    }
  }
}
