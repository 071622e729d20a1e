// The student's side of an assignment: fixed inputs, hidden results, and a check of the answers.
import { all, make, one, say } from "cutweb/dom";
import { call } from "cutweb/python";

export function connectTask(page, task) {
  const form = one("#task");
  one("h2", form).textContent = task.title;
  one(".find", form).textContent = task.find;
  const rows = task.asked.map(({ key, label, unit }) => {
    const name = make("label", { for: `answer-${key}` });
    name.innerHTML = label;
    const entry = make("input", { id: `answer-${key}`, "data-answer": key, autocomplete: "off", "aria-describedby": `verdict-${key}` });
    return make("div", { class: "answer" }, name, entry, make("span", {}, unit), make("span", { id: `verdict-${key}`, class: "verdict" }));
  });
  one(".answers", form).replaceChildren(...rows);
  form.hidden = false;
  const reveal = one("[data-action=reveal]", form);
  reveal.addEventListener("click", () => page.reveal());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const entries = all("[data-answer]", form);
    const verdicts = await call("check", { answers: Object.fromEntries(entries.map((entry) => [entry.dataset.answer, entry.value])) });
    const marks = entries.map((entry) => ({ true: "right", false: "wrong" })[verdicts[entry.dataset.answer]] ?? "no_number");
    all(".verdict", form).forEach((verdict, i) => {
      verdict.dataset.verdict = marks[i];
      verdict.textContent = say(marks[i]);
    });
    if (marks.every((mark) => mark === "right")) page.reveal();
    else reveal.hidden = !page.concealed || marks.every((mark) => mark === "no_number");
  });
}
