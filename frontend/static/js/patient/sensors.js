// The phone's motion sensors, as rows of Reprise's own CSV.

const SILENCE_MS = 3000;
// Apple's engine gives acceleration with the opposite sign. An iPad may call itself a Mac.
const isApple = /iPhone|iPad|iPod/.test(navigator.userAgent) || (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);

const whole = (values) => values.every(Number.isFinite);

function sampleOf({ accelerationIncludingGravity: acc, rotationRate: turn, timeStamp }) {
  const axes = [acc?.x, acc?.y, acc?.z];
  if (!whole(axes)) return null;
  const gyr = [turn?.alpha, turn?.beta, turn?.gamma];
  return { ms: timeStamp, acc: axes.map((value) => (isApple ? -value : value)), gyr: whole(gyr) ? gyr : null };
}

// Why this phone cannot record, or null once a sample has come. Call it from a tap.
export async function trouble() {
  if (!isSecureContext) return "insecure";
  if (!("DeviceMotionEvent" in window)) return "absent";
  const asked = await DeviceMotionEvent.requestPermission?.().catch(() => "denied");
  const setting = await navigator.permissions?.query({ name: "accelerometer" }).catch(() => null);
  if (asked === "denied" || setting?.state === "denied") return "refused";
  const listening = new AbortController();
  return new Promise((resolve) => {
    listen(() => resolve(null), listening.signal);
    setTimeout(resolve, SILENCE_MS, "absent");
  }).finally(() => listening.abort());
}

export function listen(take, signal) {
  addEventListener("devicemotion", (event) => {
    const sample = sampleOf(event);
    if (sample) take(sample);
  }, { signal });
}

export function asCsv(samples, place) {
  // A phone with no gyroscope gives null, or 0 throughout.
  const kinds = samples.some(({ gyr }) => gyr?.some(Boolean)) ? ["acc", "gyr"] : ["acc"];
  const names = kinds.flatMap((kind) => [..."xyz"].map((axis) => `${place}_${kind}_${axis}`));
  const rows = samples.map((sample) => [
    ((sample.ms - samples[0].ms) / 1000).toFixed(4),
    ...kinds.flatMap((kind) => sample[kind]?.map((value) => value.toFixed(3)) ?? ["", "", ""]),
  ]);
  return [["time_s", ...names], ...rows].join("\n");
}
