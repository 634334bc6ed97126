// The service worker, which shows the patient's cached pages when there is no connection, and
// their reminders.
const STATIC_FILES = "{{ files }}".split(" ");
const NETWORK_WAIT_MS = 6000; // After this time, a cached copy is shown if there is one.
const HAS_CHECKSUM = /^\/static\/.+\.[0-9a-f]{12}\.\w+$/; // Such a file never changes.

const HOME = /^\/me\/(for\/[^/]+\/)?/; // Each sign-in on the phone has pages of its own.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

worker.addEventListener("install", (event) => {
  worker.skipWaiting();
  event.waitUntil(caches.open("files").then((cache) => cache.addAll(STATIC_FILES)));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname, search } = new URL(request.url);
  if (request.method !== "GET" || search === "?waiting" || request.headers.has("range")) return;
  if (request.headers.has("x-keeping")) return; // A page is fetching this in order to cache it.
  event.respondWith(respond(request, pathname));
});

worker.addEventListener("push", (event) => {
  const { title = "Reprise", body = "", path = "" } = event.data?.json() ?? {};
  // With one tag, a new reminder takes the place of one that was not read.
  const options = { body, data: path, tag: "reminder", renotify: true };
  // eslint-disable-next-line no-restricted-properties -- Only a browser that has it gets a push.
  event.waitUntil(worker.registration.showNotification(title, options));
});

worker.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(showPage(event.notification.data || worker.registration.scope));
});

/**
 * A page that is open is only brought forward, because it may be recording.
 * @param {string} path
 */
async function showPage(path) {
  const [open] = await worker.clients.matchAll({ type: "window" });
  await (open ? open.focus() : worker.clients.openWindow(path));
}

/** @param {string} path */
const cachedCopy = (path) => caches.match(path, { ignoreVary: true });

/**
 * If that sign-in has none cached, it is the page that asks whom this is for.
 * @param {string} path
 */
async function offlinePage(path) {
  return (await cachedCopy(`${path.match(HOME)?.[0]}offline/`)) ?? cachedCopy("/me/");
}

/**
 * Tries the network first, unless the file never changes.
 * @param {Request} request
 * @param {string} path
 */
async function respond(request, path) {
  const cached = await cachedCopy(path);
  if (cached && HAS_CHECKSUM.test(path)) return cached;
  /** @type {Promise<Response>} */
  const fallback = new Promise((resolve) => cached && setTimeout(resolve, NETWORK_WAIT_MS, cached));
  try {
    const response = await Promise.race([fetch(request), fallback]);
    return response.status >= 500 && cached ? cached : response;
  } catch (error) {
    const instead = cached ?? (request.mode === "navigate" && (await offlinePage(path)));
    if (instead) return instead;
    throw error;
  }
}
