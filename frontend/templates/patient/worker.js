// Keeps the patient's pages for when there is no connection. The network always comes first.
const FILES = {{ files|safe }};
const PATIENCE_MS = 6000;

self.addEventListener("install", (event) => {
  self.skipWaiting();
  event.waitUntil(caches.open("files").then((cache) => cache.addAll(FILES)));
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname, search } = new URL(request.url);
  if (request.method !== "GET" || search === "?waiting" || request.headers.has("range")) return;
  if (request.headers.has("x-keeping")) return;
  event.respondWith(answer(request, pathname));
});

async function answer(request, path) {
  const kept = await caches.match(path, { ignoreVary: true });
  const late = new Promise((resolve) => kept && setTimeout(resolve, PATIENCE_MS, kept));
  try {
    const response = await Promise.race([fetch(request), late]);
    return response.status >= 500 && kept ? kept : response;
  } catch (error) {
    const instead = request.mode === "navigate" && (await caches.match("/me/", { ignoreVary: true }));
    if (kept || instead) return kept ?? instead;
    throw error;
  }
}
