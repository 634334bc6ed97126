// Keep the search in the address, so that Back and Reload return to the same exercises.
import { find } from "./shared/dom.js";

const finder = find(document, "#finder", HTMLFormElement);

finder.addEventListener("input", () => {
  const asked = new URLSearchParams();
  for (const [name, value] of new FormData(finder)) {
    if (value && typeof value === "string") asked.set(name, value);
  }
  const address = new URL(location.href);
  address.search = asked.toString();
  history.replaceState(null, "", address);
});
