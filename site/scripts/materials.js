// The user's calibrated materials: kept in the browser, saved to files and opened from them.
import { all, make, onAction, onFile, one, say, toast } from "cutweb/dom";
import { save } from "cutweb/downloads";
import { call } from "cutweb/python";
import { store, stored } from "cutweb/storage";

function nameOf(record) {
  try {
    return String(JSON.parse(record).name || say("unnamed"));
  } catch {
    return say("unnamed");
  }
}

function kept() {
  const { materials } = stored("materials");
  return Array.isArray(materials) ? materials : [];
}

/** Nothing is written over: a second material of the same name is listed beside the first. */
function keep(record) {
  const saved = store("materials", { materials: [...kept().filter((other) => other !== record), record] });
  toast(say(saved ? "material_kept" : "material_not_kept", { name: nameOf(record) }));
  if (saved) navigator.storage?.persist?.().catch(() => {});
}

const saveFile = (record) => save(`${nameOf(record)}.cutweb.json`, JSON.stringify(JSON.parse(record), null, 2), "application/json");

/** The buttons of the calibration page. */
export function connectCalibration(page) {
  const withMaterial = (use) => async (button) => (await page.settled())?.material && use(page.reply.material, button);
  onAction(page.root, {
    "keep-material": withMaterial(keep),
    "save-material": withMaterial(saveFile),
    "use-material": withMaterial((record, button) => {
      keep(record);
      page.leave(button.dataset.target, { material: "calibrated", calibration: record });
    }),
  });
}

/** The list of calibrated materials on the pages that use one. Returns a function that redraws it. */
export function connectMaterialField(page) {
  const field = page.form.fields.get("calibration");
  const list = one("select", field);
  field.append(make("p", { class: "how" }, say("storage_may_go")));
  let records = [];
  const draw = () => {
    const current = page.form.values.calibration;
    records = [...new Set([...kept(), current].filter(Boolean))];
    const names = records.map(nameOf);
    const twins = (i) => names.slice(0, i).filter((name) => name === names[i]).length;
    list.replaceChildren(...names.map((name, i) => make("option", {}, twins(i) ? `${name} (${twins(i) + 1})` : name)));
    list.selectedIndex = records.indexOf(current);
    all("button", field).forEach((button) => (button.disabled = !current));
  };
  const use = (record) => page.apply({ material: "calibrated", calibration: record });
  list.addEventListener("change", () => use(records[list.selectedIndex]));
  one("[name=material]", page.root).addEventListener("input", ({ target }) => {
    const wanted = target.value === "calibrated";
    page.form.set({ calibration: wanted ? (kept().at(-1) ?? "") : "" });
    draw();
  });
  onFile(one("[type=file]", field), async (file) => {
    const reply = await call("read_material", {}, await file.slice(0, 100000).arrayBuffer());
    one(".file-error", field).textContent = reply.material ? "" : (reply.refused ?? say("fault"));
    if (reply.material) {
      keep(reply.material);
      use(reply.material);
    }
  });
  onAction(field, {
    "save-own": () => saveFile(page.form.values.calibration),
    "forget-own": () => {
      store("materials", { materials: kept().filter((record) => record !== page.form.values.calibration) });
      page.apply({ material: page.form.defaults.material, calibration: "" });
    },
  });
  return draw;
}
