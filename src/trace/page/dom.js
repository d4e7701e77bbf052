// Making and finding elements. Every string becomes a text node, so none is ever read as markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * A part of the page that scrolls, and that the keyboard can therefore reach.
 * @param {string} className
 * @param {string} label
 */
export function scroller(className, label) {
  const made = element("div", className);
  made.tabIndex = 0;
  made.role = "group";
  made.ariaLabel = label;
  return made;
}

/**
 * Scrolls `frame`, and nothing around it, if `part` is out of its sight.
 * @param {HTMLElement} frame
 * @param {Element} part
 */
export function reveal(frame, part) {
  const [outer, inner] = [frame.getBoundingClientRect(), part.getBoundingClientRect()];
  if (inner.top >= outer.top && inner.bottom <= outer.bottom) return;
  const spare = Math.max(outer.height - inner.height, outer.height / 4);
  frame.scrollTop += inner.top - outer.top - spare / 2;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
