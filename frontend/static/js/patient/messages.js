// The message thread, which includes messages that wait in the outbox. A message is reported as
// read once it has been on the screen.
import { cloneTemplate, datasetOf, find, findAll } from "../shared/dom.js";
import { timeOf } from "./clock.js";
import { mountForm } from "./forms.js";
import { HOME } from "./homes.js";
import { cachePage, parseHtml, whenStale } from "./network.js";
import { entries, kindOf, newEntry, store } from "./outbox.js";
import { send } from "./sending.js";

/** @import { Entry } from "./outbox.js" */

const REFRESH_MS = 60_000;

/** @type {Set<string>} */
const unreadOnScreen = new Set();
/** @type {Set<string>} */
const reportedRead = new Set();

/** @param {string} clientId */
const isInThread = (clientId) =>
  Boolean(document.querySelector(`[data-client-id="${CSS.escape(clientId)}"]`));

/** @param {Entry} entry */
function cardOf({ fields, refused }) {
  const card = cloneTemplate("#unsent-message");
  find(card, "time").textContent = timeOf(fields.made_ms);
  find(card, ".typed").textContent = String(fields.text ?? fields.note);
  find(card, refused ? "[data-waiting]" : "[data-refused]").remove();
  return card;
}

async function showUnsent() {
  const unsent = (await entries()).filter(
    (entry) => (kindOf(entry) === "message" || entry.fields.note) && !isInThread(entry.id),
  );
  find(document, "#unsent").replaceChildren(...unsent.reverse().map(cardOf));
}

async function reportRead() {
  const ids = [...unreadOnScreen].filter((id) => !reportedRead.has(id));
  if (document.hidden || !ids.length) return;
  for (const id of ids) reportedRead.add(id);
  const entry = newEntry(`${HOME}messages/read/`, { shown: ids.join(" ") }, { effect: "read" });
  await store(entry);
  await send(entry);
}

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const id = target.closest("[data-unread]")?.getAttribute("data-unread");
    if (id) unreadOnScreen[isIntersecting ? "add" : "delete"](id);
  }
  reportRead();
});

function observeUnread() {
  for (const text of findAll(document, "[data-unread] .typed")) observer.observe(text);
}

// Adds the messages that this page lacks. The others stay in place, since one may be being read.
async function refresh() {
  const html = await cachePage(location.pathname);
  if (!html) return;
  const fresh = parseHtml(html);
  /** @param {string} list */
  const newIn = (list) =>
    findAll(fresh, `${list} > *`).filter((card) => !isInThread(datasetOf(card).clientId));
  find(document, "#above").append(...newIn("#above"));
  find(document, "#below").prepend(...newIn("#below"));
  observeUnread();
  showUnsent();
}

mountForm();
observeUnread();
showUnsent();
whenStale(refresh, REFRESH_MS);
document.addEventListener("delivered", refresh);
document.addEventListener("outbox", showUnsent);
document.addEventListener("visibilitychange", reportRead);
if ("kept" in document.body.dataset) refresh();
