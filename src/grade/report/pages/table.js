// Sorts and filters the table of students. The page is complete without it.

const table = /** @type {HTMLTableElement} */ (document.getElementById("students"));
const filter = /** @type {HTMLInputElement} */ (document.getElementById("filter"));
const nobody = /** @type {HTMLElement} */ (document.getElementById("nobody"));
const headings = [...table.rows[0].cells];
const rows = [...table.tBodies[0].rows];
const collator = new Intl.Collator(undefined, { numeric: true });

/**
 * Text as it is searched: without case or accents.
 * @param {string | null} text
 * @returns {string}
 */
function plain(text) {
  return (text ?? "").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * @param {HTMLTableCellElement} left
 * @param {HTMLTableCellElement} right
 * @returns {number}
 */
function compareCells(left, right) {
  return left.dataset.mark === undefined
    ? collator.compare(plain(left.textContent), plain(right.textContent))
    : Number(left.dataset.mark) - Number(right.dataset.mark);
}

/** @param {number} column */
function sortBy(column) {
  const sign = headings[column].ariaSort === "ascending" ? -1 : 1;
  for (const heading of headings) heading.ariaSort = null;
  headings[column].ariaSort = sign === 1 ? "ascending" : "descending";
  rows.sort((left, right) => sign * compareCells(left.cells[column], right.cells[column]));
  table.tBodies[0].append(...rows);
}

function applyFilter() {
  const words = plain(filter.value).split(/\s+/);
  for (const row of rows) {
    const text = plain(`${row.cells[0].textContent} ${row.lastElementChild?.textContent}`);
    row.hidden = !words.every((word) => text.includes(word));
  }
  nobody.hidden = rows.some((row) => !row.hidden);
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
filter.addEventListener("input", applyFilter);
filter.hidden = false;
