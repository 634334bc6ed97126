// Today's list, with what still waits on the phone counted in. It also keeps the pages for offline use.
import { dayOf, entries } from "./outbox.js";

const heading = document.querySelector("[data-day]");
const isKept = document.body.hasAttribute("data-kept");

async function show() {
  const today = isKept ? dayOf(Date.now()) : heading.dataset.day;
  const isStale = today !== heading.dataset.day;
  const noon = new Date(`${today}T12:00`);
  const waiting = (await entries()).filter((entry) => !entry.refused && dayOf(entry.fields.made_ms) === today);
  const states = [];
  for (const task of document.querySelectorAll(".task")) {
    const { item, weekdays, sets, done, skipped } = task.dataset;
    const own = (effect) => waiting.filter((entry) => entry.item === item && entry.effect === effect).length;
    const number = (isStale ? 0 : Number(done)) + own("done");
    const isSkipped = own("skipped") || (!isStale && skipped !== undefined);
    const state = number >= sets ? "done" : isSkipped ? "skipped" : "open";
    task.hidden = !weekdays.includes(noon.getDay() || 7);
    task.classList.toggle("settled", state !== "open");
    task.querySelector("[data-number]").textContent = number;
    for (const label of task.querySelectorAll("[data-if]")) label.hidden = label.dataset.if !== state;
    if (!task.hidden) states.push(state);
  }
  const form = { weekday: "long", day: "numeric", month: "long" };
  if (isStale) heading.textContent = noon.toLocaleDateString(document.documentElement.lang, form);
  document.getElementById("free").hidden = states.length > 0;
  document.getElementById("finished").hidden = !states.length || states.includes("open");
}

async function keepPages() {
  const cache = await caches.open("pages");
  const links = [...document.querySelectorAll("[data-keep]")].map((link) => link.pathname);
  const paths = new Set(["/me/", "/me/help/", ...links]);
  for (const path of paths) {
    const response = await fetch(path, { headers: { "X-Keeping": "1" } });
    if (response.ok && !response.redirected) await cache.put(path, response);
  }
  for (const request of await cache.keys()) if (!paths.has(new URL(request.url).pathname)) await cache.delete(request);
  await navigator.serviceWorker.ready;
  document.body.dataset.readyForOffline = "";
}

await show();
document.addEventListener("arrived", () => location.reload());
// An installed page may stay open overnight.
document.addEventListener("visibilitychange", () => {
  if (!document.hidden && dayOf(Date.now()) !== heading.dataset.day) location.reload();
});
if (!isKept && "caches" in window) keepPages().catch(() => {});
