// The lecturer's side of an assignment: ranges in, a hand-out and an answer key out.
import { prefix } from "cutweb/address";
import { all, html, onAction, one, rounded, say, typedNumber } from "cutweb/dom";
import { save } from "cutweb/downloads";
import { inchScale, toMetric } from "cutweb/form";
import { call } from "cutweb/python";

export function connectAssignment(page, root) {
  const rows = all("[data-vary]", root);
  const [error, made] = [one(".file-error", root), one(".made", root)];
  let key = "";

  for (const row of rows) {
    const [box, ...ends] = all("input", row);
    box.addEventListener("change", () => {
      const given = typedNumber(page.form.values[row.dataset.vary]);
      const value = Number.isNaN(given) ? (page.reply?.hints[row.dataset.vary] ?? 0) : given;
      const [low, high] = row.dataset.limits.split(" ").map(Number);
      const reach = Math.abs(value) / 4 || Math.min(5, (high - low) / 20);
      ends.forEach((end, i) => {
        const suggested = Math.max(low, Math.min(high, value + (i ? reach : -reach))) / inchScale(row);
        end.disabled = !box.checked;
        end.value ||= "whole" in row.dataset ? Math.round(suggested) : rounded(suggested, 2);
      });
    });
  }

  onAction(root, {
    "make-variants": async (button) => {
      const chosen = rows.filter((row) => !row.hidden && one("input", row).checked);
      const raw = {
        vary: Object.fromEntries(chosen.map((row) => [row.dataset.vary, all("input", row).slice(1).map((end) => toMetric(end.value, inchScale(row)))])),
        ask: all("[data-ask]:checked", root).map((box) => box.dataset.ask),
        ...Object.fromEntries(all("[data-setting]", root).map((entry) => [entry.dataset.setting, entry.value])),
      };
      error.textContent = "";
      if (!(await page.settled())) return;
      button.setAttribute("aria-busy", "true");
      const reply = await call("assign", { raw, address: prefix(page.name) });
      button.removeAttribute("aria-busy");
      if (!reply.handout) return (error.textContent = reply.refused ?? say("fault"));
      key = reply.key;
      one("#handout").innerHTML = reply.handout;
      made.hidden = false;
    },
    "save-key": () => save(`${page.name}-answer-key.csv`, key),
    "print-handout": () => {
      html.dataset.printing = "handout";
      addEventListener("afterprint", () => delete html.dataset.printing, { once: true });
      print();
    },
  });
}
