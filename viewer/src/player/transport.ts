import type { Clock } from "../clock";
import { box, Choice, element } from "../dom";
import { formatNumber } from "../format";

const secondsToPlay = 6;
const sliderSteps = 1000;

/** Play, pause and scrub. */
export function transport(clock: Clock): HTMLElement {
  const play = element("button", { type: "button", className: "play", ariaLabel: "Play", onclick: () => setPlaying(request === undefined) });
  const slider = element("input", { type: "range", min: "0", max: String(sliderSteps), ariaLabel: "Time" });
  const readout = element("output");
  const speed = new Choice("Speed", [["¼×", 0.25], ["1×", 1], ["3×", 3]], () => undefined, 1);
  let request: number | undefined;

  function setPlaying(playing: boolean) {
    if (request !== undefined) cancelAnimationFrame(request);
    request = undefined;
    play.ariaLabel = playing ? "Pause" : "Play";
    if (!playing) return;
    if (clock.time >= 0.999 * clock.end) clock.seek(0);
    let before = performance.now();
    request = requestAnimationFrame(function advance() {
      const now = performance.now();
      clock.seek(clock.time + ((now - before) / 1000 / secondsToPlay) * speed.value * clock.end);
      before = now;
      if (clock.time < clock.end) request = requestAnimationFrame(advance);
      else setPlaying(false);
    });
  }

  function showTime() {
    slider.valueAsNumber = (sliderSteps * clock.time) / clock.end;
    readout.textContent = slider.ariaValueText = `t = ${formatNumber(clock.time, 4)}`;
  }

  slider.oninput = () => {
    setPlaying(false);
    clock.seek((slider.valueAsNumber / sliderSteps) * clock.end);
  };
  clock.listen(showTime);
  showTime();
  return box("transport", play, slider, readout, speed.root);
}
