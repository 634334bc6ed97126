// A QR code brings the code after the #. A phone that is signed out keeps none of a patient's pages.
const form = document.querySelector("form");

function fill() {
  if (location.hash) form.elements.code.value = location.hash.slice(1);
  for (const link of document.querySelectorAll("[data-language]")) link.hash = location.hash;
}

addEventListener("hashchange", fill);
fill();
const forget = () => window.caches?.delete("pages");
if ("signedOut" in form.dataset) forget();
form.addEventListener("submit", forget);
