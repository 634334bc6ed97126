// One place's signals with the marks. The server thins them, and zooming fetches more detail.
import { dataOf, draw, onEach } from "./plot.js";

const TITLES = { acc: "Acceleration (m/s²)", gyr: "Rotation (deg/s)", emg: "Muscle (mV)" };
const AXIS_COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const MARKS = [["Start", "solid"], ["Phase", "dot"], ["End", "dash"]];
const LEAST_SPAN_S = 0.5;
const PIXELS_FOR_LINES = 12; // with less room for each repetition, they would hide the signal
const PIXELS_FOR_NUMBERS = 20;

// Marks are a few traces rather than a shape each, which Plotly redraws one by one.
function markTraces(marks, [from, to], width) {
  const numbered = marks.map((times, index) => ({ times, number: index + 1 }));
  const seen = numbered.filter(({ times }) => times[2] > from && times[0] < to);
  const lengths = seen.map(({ times }) => times[2] - times[0]).sort((a, b) => a - b);
  const room = ((lengths[lengths.length >> 1] ?? 0) / (to - from)) * width;
  const plain = { mode: "lines", hoverinfo: "skip" };
  const bands = {
    ...plain,
    name: "Repetition",
    x: seen.flatMap(({ times: [start, , end] }) => [start, start, end, end, start, null]),
    y: seen.flatMap(() => [0, 1, 1, 0, 0, null]),
    fill: "toself",
    fillcolor: "rgba(14,99,116,0.09)",
    line: { width: 0 },
    showlegend: room < PIXELS_FOR_LINES,
  };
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
    text: seen.map(({ number }) => number),
    textfont: { color: "#17202b" },
    showlegend: false,
    visible: room >= PIXELS_FOR_NUMBERS,
  };
  return [bands, ...lines, numbers];
}

function signalTraces(sensors) {
  return sensors.flatMap(({ time_s, axes }, panel) =>
    axes.map((y, axis) => ({
      x: time_s,
      y,
      yaxis: `y${panel + 2}`,
      mode: "lines",
      name: axes.length > 1 ? "xyz"[axis] : "Signal",
      legendgroup: `axis-${axis}`,
      showlegend: panel === 0,
      line: { color: AXIS_COLOURS[axis], width: 1.3 },
      hovertemplate: "%{y:.2f} at %{x:.2f} s",
    })),
  );
}

function layoutOf(sensors, range, duration) {
  const layout = {
    uirevision: "kept",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger scrolls the page
    legend: { tracegroupgap: 0 },
    xaxis: { title: { text: "Time (s)" }, range: [...range], showgrid: false, zeroline: false,
             minallowed: 0, maxallowed: duration, uirevision: String(range) },
    yaxis: { range: [0, 1], visible: false, fixedrange: true },
  };
  const height = 0.97 / sensors.length;
  sensors.forEach(({ kind }, panel) => {
    const bottom = (sensors.length - 1 - panel) * height;
    const domain = [bottom, bottom + height - 0.04];
    layout[`yaxis${panel + 2}`] = { title: { text: TITLES[kind] }, domain, fixedrange: true };
  });
  return layout;
}

onEach("#signals", async (section) => {
  const { url, duration_s: duration, marks } = dataOf("signals-data");
  const [chart, place, trouble] = [".chart", "select", ".notice"].map((s) => section.querySelector(s));
  let range = [0, duration];
  let sensors = [];
  let loading;

  const redraw = () => {
    const data = [...markTraces(marks, range, chart.clientWidth), ...signalTraces(sensors)];
    return draw(chart, data, layoutOf(sensors, range, duration));
  };

  async function show(from, to) {
    const span = Math.min(Math.max(to - from, LEAST_SPAN_S), duration);
    const start = Math.min(Math.max((from + to - span) / 2, 0), duration - span);
    range = [start, start + span];
    loading?.abort();
    loading = new AbortController();
    const query = new URLSearchParams({ place: place.value, from: range[0], to: range[1] });
    try {
      const response = await fetch(`${url}?${query}`, { signal: loading.signal });
      ({ sensors } = await response.json());
      trouble.hidden = true;
    } catch (error) {
      if (error.name === "AbortError") return;
      trouble.hidden = false;
    }
    await redraw();
  }

  await show(...range);
  chart.on("plotly_relayout", (change) => {
    if (change["xaxis.autorange"] || change["xaxis.range"]) show(0, duration); // a double click
    else if ("xaxis.range[0]" in change || "xaxis.range[1]" in change) show(...chart.layout.xaxis.range);
  });
  place.addEventListener("change", () => show(...range));
  section.parentElement.addEventListener("click", ({ target }) => {
    const { zoom, pan, repetition } = target.dataset;
    const [middle, span] = [(range[0] + range[1]) / 2, range[1] - range[0]];
    if (zoom) {
      const half = Math.min(span * zoom, duration) / 2;
      show(middle - half, middle + half);
    } else if (pan) {
      show(range[0] + span * pan, range[1] + span * pan);
    } else if (repetition) {
      const [start, , end] = marks[repetition - 1];
      show(start - (end - start) / 2, end + (end - start) / 2);
      section.scrollIntoView({ block: "nearest" });
    }
  });
});
