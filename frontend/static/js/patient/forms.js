// What the patient's forms share: a draft, advice as soon as an answer is worrying, and the outbox.
import { closest, datasetOf, find, findAll } from "../shared/dom.js";
import { discardDraft, restoreDraft, saveDraft } from "./drafts.js";
import { HOME } from "./homes.js";
import { newEntry, remove, store } from "./outbox.js";
import { deliver } from "./sending.js";

/** @import { Entry } from "./outbox.js" */

// After this time the page says that the answers are waiting, and sending goes on.
export const SEND_WAIT_MS = 5000;

export const form = find(document, "[data-outbox]", HTMLFormElement);
export const sendButton = find(form, "[data-send]", HTMLButtonElement);
const { item, name, effect, worrying, onward } = datasetOf(form);

/** The form's values, by field name. */
export function answers() {
  const pairs = [...new FormData(form)].filter(([field]) => field !== "csrfmiddlewaretoken");
  return Object.fromEntries(pairs.map(([field, value]) => [field, String(value)]));
}

export const entryFromForm = () => newEntry(location.pathname, answers(), { item, name, effect });

export const isWorrying = () =>
  Object.entries(answers()).some((pair) => worrying.split(" ").includes(pair.join("=")));

export function showAdvice() {
  form.querySelector("[data-advice]")?.toggleAttribute("hidden", !isWorrying());
  form.classList.toggle("worrying", isWorrying());
}

/**
 * Shows the notice for one outcome and scrolls to it.
 * @param {string | null} outcome Null hides every notice.
 */
export function showOutcome(outcome) {
  for (const notice of findAll(form, "[data-outcome]")) {
    const wasHidden = notice.hidden;
    notice.hidden = notice.dataset.outcome !== outcome;
    if (wasHidden && !notice.hidden) notice.scrollIntoView({ block: "nearest" });
  }
}

/**
 * Shows each error beside its field, or at the top if that field is not on the page.
 * @param {Record<string, string[]>} errors
 */
function showErrors(errors) {
  const notes = findAll(form, "[data-error]");
  const placed = notes.map((note) => note.dataset.error).filter((field) => field !== "__all__");
  const unplaced = Object.keys(errors).filter((field) => !placed.includes(field));
  for (const note of notes) {
    const field = datasetOf(note).error;
    const fields = field === "__all__" ? unplaced : [field];
    note.textContent = fields.flatMap((one) => errors[one] ?? []).join(" ");
    note.hidden = !note.textContent;
    const input = form.elements.namedItem(field);
    if (input instanceof Element) input.setAttribute("aria-invalid", String(!note.hidden));
  }
  notes.find((note) => !note.hidden)?.scrollIntoView({ block: "nearest" });
}

/**
 * Resolves with the address to go to next, or with null if the patient must stay and try again.
 * @param {Entry} entry
 */
export async function submit(entry) {
  sendButton.disabled = true;
  // If the patient left while the entry was being sent, a draft would wrongly say it was not sent.
  if (await store(entry)) discardDraft();
  const { outcome, url, fields } = await deliver(entry, SEND_WAIT_MS);
  if (outcome === "refused") await remove(entry); // The answers are still in the form.
  if (outcome === "refused" || outcome === "unkept") saveDraft(form, entry);
  else discardDraft();
  if (url) return url;
  if (outcome === "waiting") return isWorrying() ? `${HOME}help/` : onward;
  showErrors(fields ?? {});
  showOutcome(outcome);
  sendButton.disabled = false;
  return null;
}

/** Sets up a form whose answers are all sent together, by its Send button. */
export function mountForm() {
  /** @type {Entry | undefined} */
  let lastAttempt;
  let hasChanged = false;
  // The patient may have typed before this script loaded.
  if (form.querySelector("textarea")?.value) saveDraft(form);
  restoreDraft(form);
  showAdvice();
  form.addEventListener("input", () => {
    hasChanged = true;
    saveDraft(form);
    showAdvice();
  });
  form.addEventListener("click", (event) => {
    const stepper = closest(event, ".stepper");
    if (!stepper) return;
    const number = find(stepper, "input", HTMLInputElement);
    if (event.target === number) number.select(); // Otherwise, typing 8 into 10 makes 108.
    const step = closest(event, "[data-step]")?.dataset.step;
    if (!step) return;
    number.stepUp(Number(step));
    form.dispatchEvent(new Event("input"));
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (lastAttempt && hasChanged) remove(lastAttempt); // A new entry takes its place.
    if (!lastAttempt || hasChanged) lastAttempt = entryFromForm();
    hasChanged = false;
    const next = await submit(lastAttempt);
    if (next) location.replace(next);
  });
}
