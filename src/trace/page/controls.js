// Moving through the steps: buttons, slider, keys, and the step in the link.

import { byId } from "./dom.js";

/** @import { Moment } from "./replay.js" */

/** How far Page Up and Page Down go. */
const LEAP = 10;
/** Browsers refuse to change the address many times a second, so it waits for a pause. */
const LINK_DELAY = 120;

export class Controls {
  slider = byId("slider", HTMLInputElement);
  field = byId("step", HTMLInputElement);
  grain = byId("grain", HTMLSelectElement);
  speed = byId("speed", HTMLSelectElement);
  position = 0;
  /** The timer of the next step while playing, and otherwise 0. */
  player = 0;
  linker = 0;

  /**
   * @param {Moment[]} moments
   * @param {(position: number) => void} show
   */
  constructor(moments, show) {
    this.moments = moments;
    this.last = moments.length - 1;
    this.show = show;
    this.slider.max = String(this.last);
    this.field.min = String(moments[0].number);
    this.field.max = String(moments[this.last].number);
    byId("total", HTMLElement).textContent = `of ${this.field.max}`;
    for (const option of [...this.grain.options].slice(1)) {
      if (!moments.some(({ event }) => event && option.value.includes(event))) option.remove();
    }
    this.listen();
  }

  listen() {
    const buttons = {
      first: () => this.jump(0),
      back: () => this.jump(this.neighbour(-1)),
      play: () => this.play(!this.player),
      forward: () => this.jump(this.neighbour(1)),
      last: () => this.jump(this.last),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id, HTMLButtonElement).addEventListener("click", action);
    }
    this.slider.addEventListener("input", () => this.jump(this.slider.valueAsNumber));
    this.field.addEventListener("focus", () => this.play(false));
    this.field.addEventListener("change", () =>
      this.jump(this.positionOf(this.field.valueAsNumber)),
    );
    window.addEventListener("hashchange", () => this.jump(this.linked() ?? this.position));
  }

  /** @returns {Record<string, () => void>} What each key does. */
  keys() {
    return {
      ArrowLeft: () => this.jump(this.neighbour(-1)),
      ArrowRight: () => this.jump(this.neighbour(1)),
      PageUp: () => this.jump(this.position - LEAP),
      PageDown: () => this.jump(this.position + LEAP),
      Home: () => this.jump(0),
      End: () => this.jump(this.last),
      " ": () => this.play(!this.player),
      g: () => this.field.select(),
    };
  }

  /** The position that the link names, if it names one. */
  linked() {
    const number = /^#(?:step=)?(\d+)$/.exec(location.hash)?.[1];
    return number === undefined ? undefined : this.positionOf(Number(number));
  }

  /**
   * Where the step of this number is or, if it was not recorded, the next that was.
   * @param {number} number
   */
  positionOf(number) {
    if (Number.isNaN(number)) return this.position;
    const found = this.moments.findIndex((moment) => moment.number >= number);
    return found < 0 ? this.last : found;
  }

  /**
   * The nearest position in a direction at the chosen grain. Both ends are at every grain.
   * @param {1 | -1} direction
   */
  neighbour(direction) {
    const events = this.grain.value.split(" ");
    const isPassed = (/** @type {number} */ at) =>
      at > 0 && at < this.last && !events.includes(this.moments[at].event ?? "");
    let next = this.position + direction;
    while (this.grain.value && isPassed(next)) next += direction;
    return next;
  }

  /** @param {number} position */
  jump(position) {
    this.play(false);
    this.go(position);
  }

  /** @param {number} position */
  go(position) {
    this.position = Math.max(0, Math.min(position, this.last));
    const { number } = this.moments[this.position];
    this.slider.value = String(this.position);
    this.slider.ariaValueText = `Step ${number}`;
    this.slider.style.setProperty("--done", `${(100 * this.position) / (this.last || 1)}%`);
    this.field.value = String(number);
    for (const [id, end] of Object.entries({
      first: 0,
      back: 0,
      forward: this.last,
      last: this.last,
    })) {
      // A button that is truly disabled would drop the keyboard's focus.
      byId(id, HTMLButtonElement).ariaDisabled = String(this.position === end);
    }
    clearTimeout(this.linker);
    this.linker = setTimeout(() => history.replaceState(null, "", `#step=${number}`), LINK_DELAY);
    this.show(this.position);
  }

  /** @param {boolean} playing */
  play(playing) {
    clearTimeout(this.player);
    byId("play", HTMLButtonElement).ariaLabel = playing ? "Pause" : "Play";
    byId("play-icon", SVGUseElement).href.baseVal = playing ? "#icon-pause" : "#icon-play";
    this.player = playing ? setTimeout(() => this.play(true), Number(this.speed.value)) : 0;
    if (!playing) return;
    this.go(this.position === this.last ? 0 : this.neighbour(1));
    if (this.position === this.last) this.play(false);
  }
}
