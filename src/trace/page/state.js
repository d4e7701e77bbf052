// The machine's state: stacks side by side, and boxes that arrows join.

import { Arrows } from "./arrows.js";
import { counted, element, fill, reveal, scroller } from "./dom.js";
import { isCell } from "./survey.js";

/** @import { Pointer } from "./arrows.js" */
/** @import { Row } from "./format" */
/** @import { Item, Panel, State } from "./replay.js" */
/** @import { Survey } from "./survey.js" */

/** @typedef {Panel & { width: number }} Sized */

/** Until all is asked for, the top frame of a stack shows this many rows, and the others this. */
const BRIEF = { topRows: 9, rows: 2 };
/** Of the changes, the first kind that there is should be in sight. */
const TELLING = [".differs", ".panels .fresh", ".item .fresh"];
/** The number of colours that the style sheet has for origins. */
const HUES = 6;

export class StateView {
  arrows = new Arrows();
  canvas = element("div", "canvas");
  root = scroller("state card", "State of the machine");
  unabridged = false;
  /** @type {Map<string, HTMLElement>} The items on show, by id. */
  items = new Map();
  /** @type {[HTMLElement, string][]} The rows on show that point, and the ids that they name. */
  pointers = [];
  /** @type {Map<Item, Item | undefined>} What each item was a step ago. */
  formers = new Map();
  /** @type {Map<Item, Item | undefined>} What each item is in the other run, if that matters. */
  rivals = new Map();
  redraw = () => {};

  /** @param {Survey} facts */
  constructor({ origins, widths }) {
    this.origins = origins;
    this.widths = widths;
    this.root.append(this.canvas);
  }

  /**
   * @param {State} state
   * @param {State} before
   * @param {State} [rival]
   */
  show(state, before, rival) {
    this.redraw = () => this.show(state, before, rival);
    [this.items, this.pointers] = [new Map(), []];
    this.formers = counterparts(state, before);
    this.rivals = rival ? counterparts(state, rival) : new Map();
    const panels = state.panels.map((panel, index) => ({ ...panel, width: this.widths[index] }));
    const stacks = panels.filter(({ shape }) => shape === "stack");
    const boxes = panels.filter(({ shape, width }) => shape === "boxes" && width > 0);
    this.canvas.classList.toggle("many-stacks", stacks.length > 2);
    this.canvas.classList.toggle("unabridged", this.unabridged);
    const control = this.stacks(stacks);
    const data = element("div", "panels");
    for (const panel of boxes) {
      (panel.role === "control" && stacks.length <= 2 ? control : data).append(this.boxes(panel));
    }
    fill(
      this.canvas,
      control,
      data.childElementCount > 0 && data,
      state.notation.length > 0 && notationOf(state),
      this.arrows.layer,
    );
  }

  settle() {
    this.drawArrows();
    const found = TELLING.map((selector) => [...this.canvas.querySelectorAll(selector)]);
    const fresh = found.find((parts) => parts.length > 0) ?? [];
    const sight = this.root.getBoundingClientRect();
    const isSeen = (/** @type {Element} */ part) => {
      const { top, bottom } = part.getBoundingClientRect();
      return top >= sight.top && bottom <= sight.bottom;
    };
    if (fresh.length > 0 && !fresh.some(isSeen)) reveal(this.root, fresh[0]);
  }

  drawArrows() {
    /** @type {Pointer[]} */
    const pointers = this.pointers.flatMap(([row, id]) => {
      const target = this.items.get(id);
      return target && (!row.closest(".below") || row.matches(".pointed")) ? [{ row, target }] : [];
    });
    const rank = (/** @type {Pointer} */ { row }) =>
      [".pointed", ".fresh", ":not(.garbage *)", "*"].findIndex((kind) => row.matches(kind));
    this.arrows.draw(
      this.canvas,
      pointers.sort((a, b) => rank(a) - rank(b)),
    );
  }

  /** @param {Sized[]} stacks */
  stacks(stacks) {
    // The style sheet knows how much room there is.
    const fitting = Number(getComputedStyle(this.canvas).getPropertyValue("--frames"));
    const most = this.unabridged ? Infinity : fitting;
    const group = element("div", "stacks", ...stacks.map((stack) => this.stack(stack, most)));
    group.style.setProperty("--tracks", stacks.map(trackOf).join(" "));
    group.style.setProperty("--width", String(Math.max(0, ...stacks.map(({ width }) => width))));
    const height = Math.max(0, ...[...group.children].map((stack) => stack.childElementCount));
    group.style.setProperty("--height", String(height));
    return group;
  }

  /**
   * @param {Sized} stack
   * @param {number} most
   */
  stack(stack, most) {
    const frames = stack.items.toReversed().slice(0, most);
    const drawn = frames.map((frame, depth) => {
      const item = this.item(
        frame,
        this.unabridged ? Infinity : depth ? BRIEF.rows : BRIEF.topRows,
      );
      item.classList.toggle("below", depth > 0);
      return item;
    });
    const hidden = stack.items.length - frames.length;
    const more =
      hidden > 0 ? this.more(hidden + stack.omitted, "more frame") : omission(stack.omitted);
    return panelOf(stack, ...drawn, more);
  }

  /** @param {Sized} panel */
  boxes(panel) {
    const boxes = element("div", "boxes", ...panel.items.map((item) => this.item(item, Infinity)));
    return panelOf(panel, omission(panel.omitted), panel.items.length > 0 && boxes);
  }

  /**
   * @param {number} count
   * @param {string} noun
   */
  more(count, noun) {
    const button = element("button", "more", counted(count, noun));
    button.addEventListener("click", () => {
      this.unabridged = true;
      this.redraw();
      this.drawArrows();
      this.root.focus({ preventScroll: true });
    });
    return button;
  }

  /**
   * @param {Item} item
   * @param {number} most
   */
  item(item, most) {
    const former = this.formers.get(item);
    const rows = item.rows.length > most + 1 ? item.rows.slice(0, most) : item.rows;
    const drawn = element(
      "div",
      "item",
      item.title && element("h3", "", item.title),
      ...rows.map((row) => this.row(row, item)),
      rows.length < item.rows.length && this.more(item.rows.length - rows.length, "more row"),
    );
    drawn.dataset.id = item.id;
    if (item.garbage) drawn.title = "The program can no longer reach this.";
    drawn.classList.toggle("garbage", item.garbage);
    drawn.classList.toggle("fresh", former?.title !== item.title);
    const isRetitled = this.rivals.has(item) && this.rivals.get(item)?.title !== item.title;
    drawn.querySelector("h3")?.classList.toggle("differs", isRetitled);
    drawn.classList.toggle("cell", isCell(item.title, rows));
    this.items.set(item.id, drawn);
    return drawn;
  }

  /**
   * @param {Row} row
   * @param {Item} item
   */
  row(row, item) {
    const origin = row.origin && element("span", "origin", row.origin);
    if (origin) origin.dataset.hue = String(this.origins.indexOf(row.origin ?? "") % HUES);
    const name = row.name && element("span", "name", row.name);
    const drawn = element("div", "row", name, element("span", "value", row.value), origin);
    drawn.classList.toggle("fresh", !this.formers.get(item)?.rows.includes(row));
    const isAlike = (/** @type {Row} */ other) => JSON.stringify(other) === JSON.stringify(row);
    drawn.classList.toggle(
      "differs",
      this.rivals.has(item) && !this.rivals.get(item)?.rows.some(isAlike),
    );
    drawn.title = row.value;
    if (row.target !== undefined) this.point(drawn, row.target);
    return drawn;
  }

  /**
   * @param {HTMLElement} row
   * @param {string} id
   */
  point(row, id) {
    row.classList.add("pointer");
    this.pointers.push([row, id]);
    for (const [event, on] of Object.entries({ pointerenter: true, pointerleave: false })) {
      row.addEventListener(event, () => {
        row.classList.toggle("pointed", on);
        this.items.get(id)?.classList.toggle("pointed", on);
        this.drawArrows();
      });
    }
  }
}

/**
 * For each item of a state, the one of the same id in another.
 * @param {State} state
 * @param {State} other
 */
function counterparts(state, other) {
  const known = new Map(other.panels.flatMap(({ items }) => items.map((item) => [item.id, item])));
  return new Map(
    state.panels.flatMap(({ items }) => items.map((item) => [item, known.get(item.id)])),
  );
}

/**
 * @param {Sized} panel
 * @param {(HTMLElement | false)[]} contents
 */
function panelOf({ title, role, items, width }, ...contents) {
  const empty = items.length === 0 && element("div", "more", "empty");
  const drawn = element("section", `panel ${role}`, element("h2", "", title), ...contents, empty);
  drawn.style.setProperty("--width", String(width));
  return drawn;
}

/** @param {number} count */
function omission(count) {
  return count > 0 && element("div", "more", `${counted(count, "other")} not recorded`);
}

/** @param {State} state */
function notationOf({ notation }) {
  const text = element("pre", "item", notation.join(""));
  return element("section", "panel notation", element("h2", "", "As the lecture writes it"), text);
}

/**
 * The column of a stack among many: room for its title and a short value, and a share of the rest.
 * @param {Sized} stack
 */
function trackOf({ title, width }) {
  const least = `max(${title.length * 0.66}em, ${Math.min(width, 9) * 0.55 + 1.2}rem)`;
  return `minmax(${least}, ${Math.min(width, 26)}fr)`;
}
