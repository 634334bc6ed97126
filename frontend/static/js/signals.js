// The chart of one sensor's signals. The server thins them, and zooming fetches more detail.
import { draw } from "./plot.js";
import { closest, find, readJson } from "./shared/dom.js";

/** @import { Trace } from "./plot.js" */

/** @typedef {[from_s: number, to_s: number]} TimeRange */

/**
 * One panel of the chart, as the server sends it.
 * @typedef {{ kind: keyof typeof TITLES, time_s: number[], axes: (number | null)[][] }} Signal
 */

const TITLES = {
  acc: "Acceleration (m/s²)",
  gyr: "Rotation (deg/s)",
  emg: "Muscle (mV)",
  envelopes: "Amplitude (mV)",
};
const AXIS_COLOURS = ["#0072b2", "#d55e00", "#009e73"];
const MUSCLE_COLOURS = ["#17202b", "#8e44ad", "#e69f00", "#56b4e9", "#cc79a7", "#7d8896"];
const SHORTEST_RANGE_S = 0.5;

/**
 * @param {Signal[]} signals
 * @param {string[]} muscles
 * @returns {Trace[]}
 */
function signalTraces(signals, muscles) {
  return signals.flatMap(({ kind, time_s, axes }, panel) =>
    axes.map((y, axis) => {
      /** @type {Trace} */
      const trace = {
        x: time_s,
        y,
        yaxis: `y${panel + 2}`,
        mode: "lines",
        hovertemplate: "%{y:.3~r} at %{x:.2f} s",
      };
      if (kind === "envelopes") {
        const color = MUSCLE_COLOURS[axis % MUSCLE_COLOURS.length];
        return { ...trace, name: muscles[axis], line: { color, width: 1.6 } };
      }
      const name = kind === "emg" ? "As recorded" : "xyz"[axis];
      const line = { color: AXIS_COLOURS[axis], width: kind === "emg" ? 0.7 : 1.3 };
      return { ...trace, name, legendgroup: name, showlegend: panel === 0, line };
    }),
  );
}

/**
 * The first y axis is hidden and spans all panels, so that marks can be drawn across them.
 * @param {Signal[]} signals
 * @param {TimeRange} range
 * @param {number} duration
 * @returns {Partial<Plotly.Layout>}
 */
function layoutOf(signals, range, duration) {
  const height = 0.97 / signals.length;
  const panels = signals.map(({ kind }, panel) => {
    const bottom = (signals.length - 1 - panel) * height;
    const text = signals.length > 2 ? TITLES[kind].replace(" ", "<br>") : TITLES[kind];
    const domain = [bottom, bottom + height - 0.04];
    return [`yaxis${panel + 2}`, { title: { text }, domain, fixedrange: true }];
  });
  return {
    uirevision: "kept",
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // A finger scrolls the page.
    legend: { tracegroupgap: 0 },
    xaxis: {
      title: { text: "Time (s)" },
      range: [...range],
      showgrid: false,
      zeroline: false,
      minallowed: 0,
      maxallowed: duration,
      uirevision: String(range),
    },
    yaxis: { range: [0, 1], visible: false, fixedrange: true },
    ...Object.fromEntries(panels),
  };
}

/**
 * @param {HTMLElement} section
 * @param {object} options
 * @param {(range: TimeRange, widthPx: number) => Trace[]} [options.extraTraces]
 * @param {(range: TimeRange) => void} [options.onDrawn]
 * @param {(range: TimeRange, widthPx: number) => Partial<Plotly.LayoutAxis>} [options.timeAxis]
 */
export async function mountSignals(
  section,
  { extraTraces = () => [], onDrawn = () => {}, timeAxis = () => ({}) },
) {
  /** @type {{ url: string, duration_s: number, muscles: string[], zero_s?: number }} */
  const { url, duration_s: duration, muscles, zero_s: zero = 0 } = readJson("signals-data");
  const chart = find(section, ".chart");
  const place = find(section, "select", HTMLSelectElement);
  const errorNotice = find(section, ".notice");
  /** @type {TimeRange} */
  let range = [0, duration];
  /** @type {Signal[]} */
  let signals = [];
  let loading = new AbortController();

  // Cancels any earlier request. If this one fails, the signals stay as they were.
  async function fetchSignals() {
    loading.abort();
    const { signal } = (loading = new AbortController());
    const query = { place: place.value, from: `${range[0]}`, to: `${range[1]}`, zero: `${zero}` };
    /** @type {{ sensors?: Signal[] }} */
    const { sensors } = await fetch(`${url}?${new URLSearchParams(query)}`, { signal })
      .then((response) => response.json())
      .catch(() => ({}));
    if (signal.aborted) return false;
    errorNotice.hidden = Boolean(sensors);
    signals = sensors ?? signals;
    return true;
  }

  function redraw() {
    const blank = { x: [], y: [], showlegend: false }; // Plotly draws no axis that has no trace.
    const traces = [...extraTraces(range, chart.clientWidth), ...signalTraces(signals, muscles)];
    chart.classList.toggle("taller", signals.length > 2);
    const layout = layoutOf(signals, range, duration);
    layout.xaxis = { ...layout.xaxis, ...timeAxis(range, chart.clientWidth) };
    return draw(chart, [blank, ...traces], layout);
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  async function show(from, to) {
    const span = Math.min(Math.max(to - from, SHORTEST_RANGE_S), duration);
    const start = Math.min(Math.max((from + to - span) / 2, 0), duration - span);
    range = [start, start + span];
    if (await fetchSignals()) await redraw();
  }

  /** @param {number} factor Above 1, it zooms out. */
  function zoom(factor, middle = (range[0] + range[1]) / 2) {
    const half = Math.min((range[1] - range[0]) * factor, duration) / 2;
    return show(middle - half, middle + half);
  }

  await fetchSignals();
  const plot = await redraw();
  onDrawn(range);
  plot.on("plotly_afterplot", () => onDrawn(range));
  plot.on("plotly_relayout", (change) => {
    const isDoubleClick = change["xaxis.autorange"] || "xaxis.range" in change;
    const { "xaxis.range[0]": from, "xaxis.range[1]": to } = change;
    if (isDoubleClick) show(0, duration);
    else if (from !== undefined || to !== undefined) show(from ?? range[0], to ?? range[1]);
  });
  place.addEventListener("change", () => show(...range));
  section.addEventListener("click", (event) => {
    const button = closest(event, "button")?.dataset;
    const step = (range[1] - range[0]) * Number(button?.pan);
    if (button?.zoom) zoom(Number(button.zoom));
    else if (button?.pan) show(range[0] + step, range[1] + step);
  });
  return { show, zoom };
}
