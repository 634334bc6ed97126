// One place's signals. The server thins them, and zooming fetches more detail.
import { dataOf, draw } from "./plot.js";

const TITLES = { acc: "Acceleration (m/s²)", gyr: "Rotation (deg/s)", emg: "Muscle (mV)", envelopes: "Envelope (mV)" };
const AXIS_COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const MUSCLE_COLOURS = ["#17202b", "#8e44ad", "#e69f00", "#56b4e9", "#cc79a7", "#7d8896"];
const LEAST_SPAN_S = 0.5;

function lookOf(kind, axis, panel, muscles) {
  if (kind === "envelopes") return { name: muscles[axis], line: { color: MUSCLE_COLOURS[axis % MUSCLE_COLOURS.length], width: 1.6 } };
  const name = kind === "emg" ? "As recorded" : "xyz"[axis];
  return { name, legendgroup: name, showlegend: panel === 0, line: { color: AXIS_COLOURS[axis], width: kind === "emg" ? 0.7 : 1.3 } };
}

function signalTraces(sensors, muscles) {
  return sensors.flatMap(({ kind, time_s, axes }, panel) =>
    axes.map((y, axis) => ({
      x: time_s,
      y,
      yaxis: `y${panel + 2}`,
      mode: "lines",
      ...lookOf(kind, axis, panel, muscles),
      hovertemplate: "%{y:.3~r} at %{x:.2f} s",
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
    layout[`yaxis${panel + 2}`] = { title: { text: sensors.length > 2 ? TITLES[kind].replace(" ", "<br>") : TITLES[kind] }, domain, fixedrange: true };
  });
  return layout;
}

// `traces` adds to the chart, and `drawn` is told the range of time after each drawing.
export async function mountSignals(section, { traces = () => [], drawn = () => {} }) {
  const { url, duration_s: duration, muscles, zero_s: zero = 0 } = dataOf("signals-data");
  const [chart, place, trouble] = [".chart", "select", ".notice"].map((s) => section.querySelector(s));
  let range = [0, duration];
  let sensors = [];
  let loading;

  const redraw = () => {
    const frame = { x: [], y: [], showlegend: false }; // an axis with no trace is not drawn
    const data = [frame, ...traces(range, chart.clientWidth), ...signalTraces(sensors, muscles)];
    return draw(chart, data, layoutOf(sensors, range, duration));
  };

  async function show(from, to) {
    const span = Math.min(Math.max(to - from, LEAST_SPAN_S), duration);
    const start = Math.min(Math.max((from + to - span) / 2, 0), duration - span);
    range = [start, start + span];
    loading?.abort();
    loading = new AbortController();
    const query = new URLSearchParams({ place: place.value, from: range[0], to: range[1], zero });
    try {
      const response = await fetch(`${url}?${query}`, { signal: loading.signal });
      ({ sensors } = await response.json());
      trouble.hidden = true;
    } catch (error) {
      if (error.name === "AbortError") return;
      trouble.hidden = false;
    }
    chart.classList.toggle("taller", sensors.length > 2);
    await redraw();
  }

  await show(...range);
  drawn(range);
  chart.on("plotly_afterplot", () => drawn(range));
  chart.on("plotly_relayout", (change) => {
    if (change["xaxis.autorange"] || change["xaxis.range"]) show(0, duration); // a double click
    else if ("xaxis.range[0]" in change || "xaxis.range[1]" in change) show(...chart.layout.xaxis.range);
  });
  place.addEventListener("change", () => show(...range));

  function zoom(factor, middle = (range[0] + range[1]) / 2) {
    const half = Math.min((range[1] - range[0]) * factor, duration) / 2;
    return show(middle - half, middle + half);
  }

  section.addEventListener("click", ({ target: { dataset } }) => {
    const step = (range[1] - range[0]) * dataset.pan;
    if (dataset.zoom) zoom(dataset.zoom);
    else if (dataset.pan) show(range[0] + step, range[1] + step);
  });
  return { show, zoom };
}
