// Draws the figures that the server put in the page. A point may lead to a page of its own.
import { dataOf, draw, onEach } from "./plot.js";

onEach("[data-figure]", async (element) => {
  const { data, layout } = dataOf(element.dataset.figure);
  await draw(element, data, { dragmode: false, ...layout });
  element.on("plotly_click", ({ points: [point] }) => {
    if (point.customdata) location.assign(point.customdata);
  });
});
