// A patient's form: one question a screen, advice as soon as an answer is worrying, and the outbox.
import { drop, keep, newEntry, send } from "./outbox.js";

const form = document.querySelector("[data-outbox]");
const questions = [...form.querySelectorAll(".field")];
const sendButton = form.querySelector("[data-send]");
const inSteps = "inSteps" in form.dataset;
const PATIENCE_MS = 5000; // then the next page says that it waits, and sends it
let step = 0;
let unsent;

function isWorrying() {
  const worrying = form.dataset.worrying.split(" ");
  return [...new FormData(form)].some(([name, value]) => worrying.includes(`${name}=${value}`));
}

function show() {
  form.querySelector("[data-advice]")?.toggleAttribute("hidden", !isWorrying());
  if (!inSteps) return;
  const isLast = step === questions.length - 1;
  questions.forEach((question, index) => (question.hidden = index !== step));
  // Someone who has fallen should not have to answer four more questions first.
  sendButton.hidden = !isLast && !isWorrying();
  form.querySelector("[data-go='1']").hidden = isLast;
  form.querySelector("[data-go='-1']").hidden = step === 0;
}

function mark(errors) {
  for (const note of form.querySelectorAll("[data-error]")) {
    const name = note.dataset.error;
    note.textContent = errors[name]?.join(" ") ?? "";
    note.hidden = !errors[name];
    form.elements[name]?.setAttribute?.("aria-invalid", Boolean(errors[name]));
  }
  step = Math.max(questions.findIndex((question) => question.querySelector("[data-error]:not([hidden])")), 0);
  show();
}

form.addEventListener("input", show);
form.addEventListener("click", ({ target }) => {
  if (target.dataset.step) {
    const field = target.parentElement.querySelector("input");
    field.stepUp(Number(target.dataset.step));
  } else if (target.dataset.go) {
    step += Number(target.dataset.go);
    show();
    questions[step].tabIndex = -1;
    questions[step].focus();
  }
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  sendButton.disabled = true;
  const { item, effect } = form.dataset;
  const entry = newEntry(location.pathname, Object.fromEntries(new FormData(form)), { item, effect });
  const isKept = await keep(entry);
  if (unsent) await drop(unsent); // this one takes its place
  const impatience = new Promise((resolve) => isKept && setTimeout(resolve, PATIENCE_MS, {}));
  const answer = await Promise.race([send(entry), impatience]);
  unsent = answer.status === 401 ? entry : null;
  if (answer.status === 400) {
    await drop(entry); // it is still in the form
    mark(answer.fields);
  } else if (!unsent && (answer.url || isKept)) {
    return location.replace(answer.url ?? (isWorrying() ? "/me/help/" : "/me/"));
  }
  form.querySelector("[data-unkept]").hidden = answer.status === 400 || unsent;
  form.querySelector("[data-signed-out]").hidden = !unsent;
  sendButton.disabled = false;
});

show();
