// The program's text, with the construct that the step works on lit.

import { element, fill, reveal, scroller } from "./dom.js";

/** @import { Place, SourceFile } from "./format" */

/** A long file is shown in a window about three times this many bytes long, so steps stay quick. */
const STRETCH = 6000;

export class SourceView {
  /** @param {SourceFile[]} files */
  constructor(files) {
    this.files = files.map(({ name, text }) => ({ name, bytes: new TextEncoder().encode(text) }));
    this.heading = element("h2", "");
    this.lines = scroller("lines", "Program");
    this.root = element("section", "source card", this.heading, this.lines);
    /** @type {Place} Where the window is: it stays put during steps that have no place. */
    this.anchor = { file: 0, start: 0, end: 0, line: 1, column: 1 };
  }

  /** @param {Place | undefined} place */
  show(place) {
    this.anchor = place ?? this.anchor;
    const file = this.files.at(this.anchor.file);
    if (!file) return;
    const { bytes } = file;
    const [from, to] = windowAround(bytes, this.anchor.start);
    const [start, end] = [this.anchor.start, Math.min(place?.end ?? this.anchor.start, to)];
    const parts = [
      [from, start],
      [start, end],
      [end, to],
    ].map(([first, last]) => new TextDecoder().decode(bytes.subarray(first, last)));
    const firstLine = this.anchor.line - parts[0].split("\n").length + 1;
    const more = () => element("div", "more", "⋯");
    this.heading.textContent = this.files.length > 1 ? file.name : "Program";
    fill(
      this.lines,
      from > 0 && more(),
      ...numberedLines(parts, firstLine),
      to < bytes.length && more(),
    );
  }

  settle() {
    const lit = this.lines.querySelector(".lit");
    if (lit) reveal(this.lines, lit);
  }
}

/**
 * @param {Uint8Array} bytes
 * @param {number} offset
 */
function windowAround(bytes, offset) {
  const first = (Math.floor(offset / STRETCH) - 1) * STRETCH;
  return [boundary(bytes, first), boundary(bytes, Math.max(first, 0) + 3 * STRETCH)];
}

/**
 * The start of a line shortly after `offset` or, failing that, of a character.
 * @param {Uint8Array} bytes
 * @param {number} offset
 */
function boundary(bytes, offset) {
  if (offset <= 0) return 0;
  if (offset >= bytes.length) return bytes.length;
  const near = bytes.subarray(offset, offset + 500);
  const lineEnd = near.indexOf(10);
  return offset + (lineEnd >= 0 ? lineEnd + 1 : near.findIndex((byte) => byte >> 6 !== 2));
}

/**
 * @param {string[]} parts The text before the lit part, that part, and the text after it.
 * @param {number} firstLine
 */
function numberedLines(parts, firstLine) {
  const codes = [element("code", "")];
  for (const [index, part] of parts.entries()) {
    for (const [count, text] of part.split("\n").entries()) {
      if (count > 0) codes.push(element("code", ""));
      codes.at(-1)?.append(...(index === 1 ? marked(text) : [text]));
    }
  }
  if (codes.length > 1 && codes.at(-1)?.textContent === "") codes.pop();
  return codes.map((code, index) => {
    const line = element("div", code.childElementCount > 0 ? "line lit" : "line", code);
    line.dataset.number = String(firstLine + index);
    line.style.setProperty("--indent", String((code.textContent ?? "").search(/[^ ]|$/)));
    return line;
  });
}

/**
 * A piece of a line, lit from its first word on.
 * @param {string} text
 */
function marked(text) {
  const words = text.trimStart();
  return words ? [text.slice(0, -words.length), element("mark", "", words)] : [text];
}
