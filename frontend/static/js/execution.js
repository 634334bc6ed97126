// An execution's signals with its marks.
import { dataOf, onEach } from "./plot.js";
import { mountSignals } from "./signals.js";

const MARKS = [["Start", "solid"], ["Phase", "dot"], ["End", "dash"]];
const PIXELS_FOR_LINES = 12; // with less room for each repetition, they would hide the signal
const PIXELS_FOR_NUMBERS = 20;

// Marks are a few traces rather than a shape each, which Plotly redraws one by one.
function markTraces({ marks, colours, names }, [from, to], width) {
  const numbered = marks.map((times, index) => ({ times, number: index + 1 }));
  const seen = numbered.filter(({ times }) => times[2] > from && times[0] < to);
  const lengths = seen.map(({ times }) => times[2] - times[0]).sort((a, b) => a - b);
  const room = ((lengths[lengths.length >> 1] ?? 0) / (to - from)) * width;
  const plain = { mode: "lines", hoverinfo: "skip" };
  const bands = [...new Set([null, ...colours])].map((colour) => {
    const own = seen.filter(({ number }) => colours[number - 1] === colour);
    return {
      ...plain,
      name: names ? "Movement" : "Repetition",
      x: own.flatMap(({ times: [start, , end] }) => [start, start, end, end, start, null]),
      y: own.flatMap(() => [0, 1, 1, 0, 0, null]),
      fill: "toself",
      fillcolor: colour ? `${colour}33` : "rgba(14,99,116,0.09)",
      line: { width: 0 },
      showlegend: !colour && room < PIXELS_FOR_LINES,
    };
  });
  const lines = MARKS.map(([name, dash], which) => ({
    ...plain,
    name,
    x: seen.flatMap(({ times }) => [times[which], times[which], null]),
    y: seen.flatMap(() => [0, 0.94, null]),
    line: { color: "#66758a", width: 1, dash },
    visible: room >= PIXELS_FOR_LINES,
  }));
  const numbers = {
    ...plain,
    mode: "text",
    x: seen.map(({ times }) => (times[0] + times[2]) / 2),
    y: seen.map(() => 0.97),
    text: seen.map(({ number }) => names?.[number - 1] ?? number),
    textfont: { color: "#17202b" },
    showlegend: false,
    visible: room >= PIXELS_FOR_NUMBERS * (names ? 1.5 : 1),
  };
  return [...bands, ...lines, numbers];
}

onEach("#signals", async (section) => {
  const data = dataOf("signals-data");
  const view = await mountSignals(section, { traces: (range, width) => markTraces(data, range, width) });
  section.parentElement.addEventListener("click", ({ target }) => {
    if (!target.dataset.repetition) return;
    const [start, , end] = data.marks[target.dataset.repetition - 1];
    view.show(start - (end - start) / 2, end + (end - start) / 2);
    section.scrollIntoView({ block: "nearest" });
  });
});
