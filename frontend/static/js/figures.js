// Draws the figures that the server put in the page. A point may lead to a page of its own.
import { dataOf, draw, onEach } from "./plot.js";

document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.classList?.contains("js-plotly-plot")) Plotly.purge(target);
});

onEach("[data-figure]", async (element) => {
  const { data, layout } = dataOf(element.dataset.figure);
  if (layout.height) element.style.height = `${layout.height}px`;
  delete layout.height; // or the chart would no longer follow its card's width
  await draw(element, data, { dragmode: false, ...layout });
  element.on("plotly_click", ({ points: [point] }) => {
    if (point.customdata) location.assign(point.customdata);
  });
});
