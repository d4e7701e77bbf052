// What holds for the whole of a trace. Sizes and colours come from it, so that they stay put.

/** @import { ItemChange, Row, Run } from "./format" */

/**
 * @typedef {object} Survey
 * @property {string[]} origins Every origin that a row names, in order of first appearance.
 * @property {number[]} widths For each panel, the characters that its rows need; 0 if it has none.
 */

/** A longer row wraps. */
const WIDEST = 36;

/**
 * @param {Run[]} runs
 * @returns {Survey}
 */
export function survey(runs) {
  const origins = new Set();
  const widths = (runs.at(0)?.panels ?? []).map(() => 0);
  for (const { panel, items = [] } of runs.flatMap(({ steps }) =>
    steps.flatMap((s) => s.panels ?? []),
  )) {
    for (const item of items) {
      const rows = (item.rows ?? []).flatMap(([, , inserted]) => inserted);
      rows.forEach(({ origin }) => origin && origins.add(origin));
      widths[panel] = Math.min(Math.max(widths[panel], widthOf(item, rows)), WIDEST);
    }
  }
  return { origins: [...origins], widths };
}

/**
 * @param {ItemChange} item
 * @param {Row[]} rows
 */
function widthOf({ title = "" }, rows) {
  const spaced = (/** @type {string | undefined} */ text) => (text ? text.length + 3 : 0);
  const lengths = rows.map(
    ({ name, value, origin }) => spaced(name) + value.length + spaced(origin),
  );
  return isCell(title, rows) ? spaced(title) + lengths[0] : Math.max(1, title.length, ...lengths);
}

/**
 * Whether an item is one value, which goes on one line with its title.
 * @param {string} title
 * @param {Row[]} rows
 */
export function isCell(title, rows) {
  return title !== "" && rows.length === 1 && !rows[0].name;
}
