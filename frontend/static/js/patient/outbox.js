// Whatever the patient sends is first kept on the phone, and leaves it only once the clinic has it.

const { patient, now, token } = document.body.dataset;
const PATIENCE_MS = 60_000;
const UNHEARD = { status: 0 };

function store(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("reprise", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("outbox", { keyPath: "id" });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("outbox", mode, { durability: "strict" });
      const request = act(transaction.objectStore("outbox"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

// How far this phone's clock was ahead of the clinic's, when a fresh page last said so.
export function clockAhead() {
  return JSON.parse(localStorage.getItem("ahead"));
}

// A page that was kept, or that the browser restored, tells an old time.
const isNew = performance.getEntriesByType("navigation")[0]?.type !== "back_forward";
if (isNew && !("kept" in document.body.dataset)) localStorage.setItem("ahead", Date.now() - 1000 * now);

// The patient's own date at a time on this phone's clock, as 2026-03-29.
export function dayOf(ms) {
  return new Date(ms - clockAhead()).toLocaleDateString("sv", { timeZone: document.body.dataset.zone });
}

export function newEntry(url, fields, about) {
  const id = [...crypto.getRandomValues(new Uint32Array(4))].map((n) => n.toString(16)).join("-");
  const clock = { made_ms: Date.now(), ahead_ms: clockAhead() ?? "" };
  return { id, patient, url, fields: { ...fields, ...clock, client_id: id }, ...about };
}

// False where the phone has no room or allows no storage.
export function keep(entry) {
  return store("readwrite", (outbox) => outbox.put(entry)).then(() => true, () => false);
}

export function drop(entry) {
  return store("readwrite", (outbox) => outbox.delete(entry.id)).catch(() => {});
}

// Another patient's entries stay on a shared phone until they sign in again. Signed out, all show.
export async function entries() {
  const all = await store("readonly", (outbox) => outbox.getAll()).catch(() => []);
  return all.filter((entry) => !patient || entry.patient === patient).sort((a, b) => a.fields.made_ms - b.fields.made_ms);
}

// The copy of today's page that is kept for offline use must count what has just arrived.
async function keepToday() {
  try {
    const response = await fetch("/me/", { headers: { "X-Keeping": "1" }, signal: AbortSignal.timeout(3000) });
    if (response.ok && !response.redirected) await (await caches.open("pages")).put("/me/", response);
  } catch {
    // It is kept again when it is next opened.
  }
}

// The server's status and answer.
export async function post(entry, patience = PATIENCE_MS) {
  const body = new FormData();
  for (const [name, value] of Object.entries(entry.fields)) body.set(name, value);
  body.set("sent_ms", Date.now());
  body.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? token);
  if (entry.csv) body.set("file", new Blob([entry.csv]), "phone.csv");
  const headers = { Accept: "application/json", "X-Patient": entry.patient };
  try {
    const response = await fetch(entry.url, { method: "POST", body, headers, signal: AbortSignal.timeout(patience) });
    if (response.status === 401) return { status: 401 };
    const answer = await response.json(); // so a Wi-Fi's own sign-in page is not taken for the clinic's
    return { status: response.status, ...answer };
  } catch {
    return UNHEARD;
  }
}

// An entry that arrived is dropped; sending it twice does no harm.
export async function send(entry) {
  const answer = await post(entry);
  if (answer.status === 200 && answer.url) await Promise.all([drop(entry), entry.effect && keepToday()]);
  return answer;
}

// Sends all that waits, and says whether any arrived.
export async function flush() {
  let arrived = false;
  const inUse = (await navigator.locks?.query())?.held.map((lock) => lock.name) ?? [];
  for (const entry of await entries()) {
    if (entry.refused || inUse.includes(entry.id)) continue;
    const { status } = await send(entry);
    if (status === 400) await keep({ ...entry, refused: Date.now() });
    arrived ||= status === 200;
  }
  return arrived;
}
