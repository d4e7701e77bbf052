// Drawing an arrow from each pointer to the box that it names.

import { fill } from "./dom.js";
import { Router } from "./routes.js";

/** @import { Point, Port, Rectangle } from "./routes.js" */

/** @typedef {{ row: HTMLElement, target: HTMLElement }} Pointer */

/** More than this are a tangle. The rest keep their names, and get an arrow when pointed at. */
const MOST_ARROWS = 36;

export class Arrows {
  layer = shape("svg", { class: "arrows", "aria-hidden": "true" });

  /**
   * @param {HTMLElement} canvas What holds the layer and the boxes.
   * @param {Pointer[]} pointers The most telling first.
   */
  draw(canvas, pointers) {
    const origin = canvas.getBoundingClientRect();
    const gap = Math.round(parseFloat(getComputedStyle(canvas).fontSize) * 0.44);
    const measure = (/** @type {Element} */ part) => within(origin, part.getBoundingClientRect());
    const portOf = (/** @type {Element} */ part, /** @type {number} */ lane) => {
      const { top, bottom } = measure(part);
      return {
        box: measure(part.closest(".item") ?? part),
        y: Math.round((top + bottom) / 2),
        lane,
      };
    };
    const shown = pointers.slice(0, MOST_ARROWS);
    // An arrow arrives from the second lane, which leaves room for its head.
    const goals = new Map(
      shown.map(({ target }) => [target, portOf(target.firstElementChild ?? target, 1)]),
    );
    const ends = shown.map(({ row, target }) => [
      portOf(row, 0),
      /** @type {Port} */ (goals.get(target)),
    ]);
    const boxes = [...canvas.querySelectorAll(".item, .panel > h2, .more")].map(measure);
    const router = new Router(boxes, ends.flat(), origin.width, gap);
    const drawn = ends.map(([from, to], index) =>
      arrow(router.route(from, to), shown[index].row, gap),
    );
    // Later shapes lie on top, and where arrows share a lane the most telling should show.
    fill(this.layer, ...drawn.reverse());
  }
}

/**
 * @param {DOMRect} origin
 * @param {DOMRect} part
 * @returns {Rectangle}
 */
function within({ x, y }, { left, right, top, bottom }) {
  return { left: left - x, right: right - x, top: top - y, bottom: bottom - y };
}

/**
 * @param {Point[]} corners
 * @param {HTMLElement} row
 * @param {number} gap
 */
function arrow(corners, row, gap) {
  if (corners.length < 2) return undefined;
  const [[startX, startY], [[lastX], [x, y]]] = [corners[0], corners.slice(-2)];
  const back = Math.sign(lastX - x) * gap;
  const moods = [row.matches(".fresh, .pointed") && "fresh", row.closest(".garbage") && "garbage"];
  const group = shape("g", { class: ["arrow", ...moods.filter(Boolean)].join(" ") });
  group.append(
    shape("path", { class: "shaft", d: rounded(corners.with(-1, [x + back / 2, y]), gap) }),
    shape("circle", { cx: startX, cy: startY, r: gap * 0.5 }),
    shape("path", { d: `M${x} ${y}l${back} ${-gap * 0.62}v${gap * 1.24}z` }),
  );
  return group;
}

/**
 * @param {Point[]} corners
 * @param {number} radius
 */
function rounded(corners, radius) {
  const towards = (/** @type {Point} */ from, /** @type {Point} */ to) =>
    from.map((at, axis) => at + Math.max(-radius, Math.min((to[axis] - at) / 2, radius)));
  const bends = corners.slice(1, -1).map((corner, index) => {
    const [before, after] = [corners[index], corners[index + 2]];
    return `L${towards(corner, before)}Q${corner} ${towards(corner, after)}`;
  });
  return `M${corners[0]}${bends.join("")}L${corners.at(-1)}`;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}
