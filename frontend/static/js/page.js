// Small behaviours that any page may ask for with a data attribute.

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  const source = document.getElementById(button.dataset.copy);
  getSelection().selectAllChildren(source);
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected: press Ctrl-C";
  }
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
});

// A screen reader hears what changed when a page updates itself.
document.addEventListener("htmx:afterSettle", () => {
  for (const echo of document.querySelectorAll("[data-echo]")) {
    echo.textContent = document.querySelector(echo.dataset.echo)?.innerText ?? "";
  }
});

// Typing counts as being here. Once the server has signed an idle person out, the page follows.
let wasActive = false;
for (const name of ["keydown", "pointerdown", "wheel"]) addEventListener(name, () => (wasActive = true), { passive: true });
setInterval(async () => {
  const url = `/account/still-here/${wasActive ? "?active" : ""}`;
  wasActive = Boolean(document.querySelector(".uploads progress:not([hidden])")); // a long upload must not be cut off
  const answer = await fetch(url, { headers: { "HX-Request": "true" } }).catch(() => null);
  if (answer?.status === 401) location.replace(location.href.split("#")[0]);
}, 45_000);
