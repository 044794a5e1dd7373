import assert from "node:assert/strict";
import { test } from "node:test";
import { mapValues, peak } from "../src/data/series";
import { canFilter, filtered, guessSecondsPerUnit } from "../src/plots/filter";

const spacing = 1e-5;
const times = Float64Array.from({ length: 40001 }, (_, row) => row * spacing);
const middle = (values: Float64Array) => values.subarray(10000, 30000);
const wave = (at: Float64Array, hertz: number) => mapValues(at, (time) => Math.sin(2 * Math.PI * hertz * time));

test("a wave is scaled by the two-pass Butterworth gain, and not shifted", () => {
  for (const filterClass of [60, 180, 600, 1000]) {
    for (const hertz of [0.5, 1, 1.65, 4].map((ratio) => ratio * filterClass)) {
      const gain = 1 / (1 + (Math.tan(Math.PI * hertz * spacing) / Math.tan(Math.PI * 2.0775 * filterClass * spacing)) ** 4);
      const input = wave(times, hertz);
      const error = mapValues(filtered(times, input, 1, filterClass), (value, row) => value - gain * input[row]);
      assert.ok(peak(middle(error)) < 1e-6, `CFC ${filterClass} at ${hertz} Hz`);
    }
  }
});

test("the response is 3 dB down at 1.65 times the class, with uneven rows in milliseconds too", () => {
  const uneven = mapValues(times, (time, row) => time + 0.3 * spacing * Math.sin(row));
  const output = filtered(mapValues(uneven, (time) => 1000 * time), wave(uneven, 1.65 * 60), 1e-3, 60);
  assert.ok(Math.abs(20 * Math.log10(peak(middle(output))) + 3) < 0.1);
});

test("a constant passes unchanged, to its very ends", () => {
  const output = filtered(times, mapValues(times, () => 7), 1, 60);
  assert.ok(peak(mapValues(output, (value) => value - 7)) < 1e-8);
});

test("rows too far apart for a class are refused", () => {
  const coarse = mapValues(times, (time) => 100 * time);
  assert.deepEqual([60, 180, 600, 1000].map((filterClass) => canFilter(coarse, 1, filterClass)), [true, true, false, false]);
});

test("the unit of time is guessed from the stable step", () => {
  assert.deepEqual([1e-6, 1e-3, 0.5].map((step) => guessSecondsPerUnit(step, 1)), [1, 1e-3, 1e-6]);
});
