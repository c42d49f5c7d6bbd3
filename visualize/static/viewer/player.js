// The page of an offline replay: its heading, its playback controls, and a clock that goes through its frames.

import { html } from "../shared/elements.js";
import { everyFrame, Playback } from "./playback.js";
import { themeSwitch } from "./theme_switch.js";
import { transport } from "./transport.js";

const SYMBOLS = { alpha: "α", beta: "β", rho: "ρ" };
const FAST_FRAMES = 10;

export class Player {
  playback = new Playback();
  shown = -1;

  /** `replay` is a `Replay` or a `SearchReplay`, which waits at its `pause`. `stepName` is "Tick" or "Round". */
  constructor(replay, stepName) {
    this.replay = replay;
    this.stepName = stepName;
    this.last = replay.frames.length - 1;
    this.pauseAt = replay.frames.findIndex((frame) => frame.tick === replay.pause);
    const oninput = () => this.goTo(Number(this.slider.value));
    this.slider = html("input", { type: "range", min: 0, max: this.last, "aria-label": stepName, oninput });
    this.scrubber = html("div", { class: "settings scrubber card" }, this.slider);
  }

  /**
   * @param {HTMLElement} colony What the frames are shown in. It holds the `scrubber`.
   * @param {object} actions
   * @param {(index: number) => void} actions.show Shows a frame, while `shown` is still the one before.
   * @param {(index: number) => number} actions.stride The ticks or rounds for which a frame stays.
   * @param {(seconds: number) => void} actions.draw
   */
  start(colony, { show, stride, draw }) {
    const { playback, replay } = this;
    this.show = show;
    const described = Object.entries(replay.settings)
      .filter(([, value]) => value !== null)
      .map(([name, value]) => `${SYMBOLS[name] ?? name} ${value}`);
    const caption = html("p", { class: "caption" }, `A replay: ${described.join(", ")}. ${replay.note}`);
    const parts = [html("div", { class: "toolbar" }, caption), html("div", { class: "colonies" }, colony)];
    document.body.prepend(
      html("header", { class: "top" }, html("h1", {}, replay.title), this.controls(), html("nav", {}, themeSwitch())),
      html("div", { class: "page" }, html("main", {}, parts)),
    );

    playback.set({ playing: replay.pause !== 0, speed: replay.speed });
    this.goTo(0);
    everyFrame((seconds) => {
      playback.pass(seconds / stride(this.shown));
      const steps = playback.fast ? FAST_FRAMES : playback.takeSteps();
      if (steps) this.advance(steps);
      draw(seconds);
    });
  }

  controls() {
    return transport(this.playback, {
      stepName: () => this.stepName.toLowerCase(),
      step: () => {
        this.playback.set({ playing: false, stepped: true });
        this.goTo(this.shown + 1);
      },
      reset: (changes = {}) => {
        this.goTo(0);
        if (this.last) this.playback.set(changes);
      },
    });
  }

  advance(steps) {
    const pauses = this.shown < this.pauseAt && this.pauseAt <= this.shown + steps;
    this.goTo(pauses ? this.pauseAt : this.shown + steps);
    if (pauses) this.playback.set({ playing: false });
  }

  goTo(wanted) {
    const { playback, last } = this;
    const index = Math.min(wanted, last);
    this.show(index);
    [this.shown, this.slider.value] = [index, String(index)];
    if (playback.finished !== (index === last))
      playback.set({ finished: index === last, playing: playback.playing && index < last });
  }

  /** For a part that only some frames have: the latest that there has been. */
  latest(part, index) {
    return this.replay.frames.findLast((frame, at) => at <= index && frame[part])?.[part];
  }
}
