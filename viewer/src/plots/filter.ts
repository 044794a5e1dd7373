import { mapValues, valueAt, type Values } from "../data/series";

/** SAE J211's design frequency is this many times the class, which puts the two passes 3 dB down at 1.65 times it. */
export const designRatio = 2.0775;

const spacingOf = (times: Values) => (times[times.length - 1] - times[0]) / (times.length - 1);

/** The recurrence is stable only while the design frequency is below half the rate of the rows. */
export const canFilter = (times: Values, secondsPerUnit: number, filterClass: number): boolean =>
  times.length > 3 && designRatio * filterClass * spacingOf(times) * secondsPerUnit < 0.45;

/** One pass of the two-pole Butterworth filter, in place, starting at rest on the first value. */
function pass(values: Float64Array, warped: number): void {
  const scale = 1 + Math.SQRT2 * warped + warped ** 2;
  const a = warped ** 2 / scale;
  const b1 = (2 - 2 * warped ** 2) / scale;
  const b2 = (Math.SQRT2 * warped - 1 - warped ** 2) / scale;
  let [x1, x2, y1, y2] = [values[0], values[0], values[0], values[0]];
  for (let index = 0; index < values.length; index++) {
    const y = a * (values[index] + 2 * x1 + x2) + b1 * y1 + b2 * y2;
    [x2, x1, y2, y1] = [x1, values[index], y1, y];
    values[index] = y;
  }
}

/** The channel frequency class filter of SAE J211-1: forwards and then backwards, so that it shifts nothing in time. */
export function filtered(times: Values, values: Values, secondsPerUnit: number, filterClass: number): Float64Array {
  const spacing = spacingOf(times);
  const evenTimes = mapValues(times, (_, index) => times[0] + index * spacing);
  const even = mapValues(evenTimes, (time) => valueAt(times, values, time));

  // Mirroring each end lets the filter settle before the data begins, without pinning it to a noisy end value.
  const last = even.length - 1;
  const padded = Float64Array.from({ length: 3 * last + 1 }, (_, index) => even[last - Math.abs(last - Math.abs(index - last))]);
  const warped = Math.tan(Math.PI * designRatio * filterClass * spacing * secondsPerUnit);
  pass(padded, warped);
  pass(padded.reverse(), warped);
  const result = padded.reverse().subarray(last, 2 * last + 1);
  return mapValues(times, (time) => valueAt(evenTimes, result, time));
}

/** Decks do not state their units, but a stable step is about a microsecond in all of them. */
export function guessSecondsPerUnit(firstStep: number | null | undefined, endTime: number): number {
  const step = firstStep ?? endTime / 1e5;
  return step < 5e-5 ? 1 : step < 2e-2 ? 1e-3 : 1e-6;
}
