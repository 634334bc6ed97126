// What the phone says and shows during a test, and when it ends the recording. It signals with a
// tone, a vibration and words at once, because the screen may be in a pocket.
import { datasetOf, find, findAll } from "../shared/dom.js";
import { say, vibrate } from "./guide.js";
import { listen } from "./sensors.js";
import { AT_REST, LAID_DOWN, LEAST_MOVE_S, watchStillness } from "./stillness.js";

/** @import { Guide, Take } from "./recorder.js" */

const COUNTDOWN_S = 15; // to put the phone in place and settle
const LEAD_IN_S = 3;
const SPOKEN_FROM_S = 3;
const RUN_ON_S = 3; // after a test of fixed length, so that its last movement is whole
// A slow patient may pause, so the phone asks first, and ends the test only after a long rest.
const ASK_AFTER_S = 4;
const END_AFTER_S = 12;
const NEVER_MOVED_S = 30;
const READING_S = 3; // for which the phone must lie still on each bone
const LEAST_BETWEEN_S = 7; // to hear where it goes next, move it, and read it there
const MOST_BETWEEN_S = 15; // A very gentle move along a straight limb may go unfelt.
const LONGEST_READING_S = 60; // A hand that shakes may never keep the phone still enough.
const TONE_HZ = 880;
const SHORT_TONE_S = 0.25;
const LONG_TONE_S = 1;

const page = find(document, "#exercise");
const words = datasetOf(page);
const moving = find(page, "[data-step=moving]");
const cue = find(moving, "[data-cue]");
const clock = find(moving, "[data-clock]");
/** @type {AudioContext | undefined} */
let audio;

/** Safari plays a tone only if this was called while it handled a tap. */
export function allowTones() {
  audio ??= window.AudioContext && new AudioContext();
  audio?.resume();
}

/**
 * A short tone begins something, and a long one ends the test.
 * @param {string} text
 */
function announce(text, seconds = SHORT_TONE_S) {
  if (audio) {
    const tone = new OscillatorNode(audio, { frequency: TONE_HZ });
    tone.connect(audio.destination);
    tone.start();
    tone.stop(audio.currentTime + seconds);
  }
  say((cue.textContent = text));
}

/** @param {string} text */
export function signalEnd(text) {
  announce(text, LONG_TONE_S);
  vibrate(1000 * LONG_TONE_S);
}

/**
 * @param {string} readyWords
 * @param {(take: Take) => (seconds: number) => boolean} go As `Guide.begin`, after the countdown.
 * @returns {Guide}
 */
const afterCountdown = (readyWords, go) => ({
  countdownS: COUNTDOWN_S,
  leadInS: LEAD_IN_S,
  endsBy: ["done", "stop"],
  begin(take) {
    /** @type {((seconds: number) => boolean) | undefined} */
    let isDoneAt;
    let goS = 0;
    say((cue.textContent = readyWords));
    return (seconds) => {
      find(moving, "[data-countdown]").hidden = seconds >= 0;
      if (seconds >= 0) {
        if (!isDoneAt) [clock.textContent, goS, isDoneAt] = ["", seconds, go(take)];
        return isDoneAt(seconds - goS);
      }
      const left = String(Math.ceil(-seconds));
      if (left !== clock.textContent && -seconds <= SPOKEN_FROM_S) say(left);
      clock.textContent = left;
      return false;
    };
  },
});

/** @param {Take} take */
function sayGo({ fields, samples }) {
  if (samples.length) fields.go_s = (samples[samples.length - 1].ms - samples[0].ms) / 1000;
  announce(words.sayGo);
  vibrate(1000 * SHORT_TONE_S);
}

/**
 * A test that lasts for a fixed time after "Go".
 * @param {number} lastsS
 */
export const forFixedTime = (lastsS) =>
  afterCountdown(words.saySettle, (take) => {
    sayGo(take);
    return (seconds) => {
      clock.textContent = String(Math.max(Math.ceil(lastsS - seconds), 0));
      if (seconds >= lastsS && cue.textContent !== words.sayTimeUp) signalEnd(words.sayTimeUp);
      return seconds >= lastsS + RUN_ON_S;
    };
  });

/** A test that is over once the patient has moved, and has then kept still. */
export const untilStill = () =>
  afterCountdown(words.saySettle, (take) => {
    const motion = watchStillness(AT_REST);
    listen(motion.push, take.signal);
    sayGo(take);
    return () => {
      const hasMoved = motion.movedS >= LEAST_MOVE_S;
      const isResting = hasMoved && motion.stillS >= ASK_AFTER_S;
      if (isResting && cue.textContent !== words.sayResting) say(words.sayResting);
      cue.textContent = isResting ? words.sayResting : words.sayGo;
      return motion.stillS >= (hasMoved ? END_AFTER_S : NEVER_MOVED_S);
    };
  });

/** The home goniometer: the phone lies still along one bone, and then along the other. */
export function alongEachBone() {
  const pictures = findAll(moving, "[data-bone]");
  const [first, second] = pictures.map((picture) => datasetOf(picture).bone);
  /** @param {number} shown */
  const show = (shown) => pictures.forEach((picture, n) => (picture.hidden = n !== shown));
  show(0);
  return afterCountdown(first, ({ samples, signal: stopped }) => {
    const motion = watchStillness(LAID_DOWN);
    listen(motion.push, stopped);
    /** @type {number | undefined} */
    let firstReadS;
    say((cue.textContent = words.sayStill));
    return (seconds) => {
      if (motion.stillS < READING_S) return seconds > LONGEST_READING_S;
      if (firstReadS === undefined) {
        // What came before was the phone being put there, and might pass for another bone.
        samples.splice(0, samples.filter(({ ms }) => ms < motion.stillSinceMs).length);
        [firstReadS, motion.movedS] = [seconds, 0];
        show(1);
        announce(second); // A vibration would spoil the reading.
      }
      const waitS = motion.movedS >= LEAST_MOVE_S ? LEAST_BETWEEN_S : MOST_BETWEEN_S;
      return seconds >= firstReadS + waitS;
    };
  });
}
