// Evaluated in a page by the tests: a list of what is wrong with its layout.
(() => {
  /** @param {string} selector */
  const all = (selector) => [...document.querySelectorAll(selector)];
  const faults = [];
  for (const part of [document.documentElement, ...all(".state, .item, .caption, footer")]) {
    if (part.scrollWidth > part.clientWidth + 1)
      faults.push(`too wide: ${part.textContent?.slice(0, 40)}`);
  }
  const boxes = all(".item").map((item) => item.getBoundingClientRect());
  /** @type {(x: number, y: number, margin: number) => number} */
  const boxesAt = (x, y, margin) =>
    boxes.filter(
      (box) => Math.min(x - box.left, box.right - x, y - box.top, box.bottom - y) > margin,
    ).length;
  if (boxes.some((box) => boxesAt(box.left + 3, box.top + 3, 0) > 1)) faults.push("boxes overlap");
  for (const shaft of all(".shaft")) {
    if (!(shaft instanceof SVGPathElement)) continue;
    const at = (/** @type {number} */ length) =>
      DOMPoint.fromPoint(shaft.getPointAtLength(length)).matrixTransform(
        shaft.getScreenCTM() ?? undefined,
      );
    const whole = shaft.getTotalLength();
    const points = Array.from({ length: Math.floor(whole / 16) }, (_, index) => at(16 * index));
    if (points.some(({ x, y }) => boxesAt(x, y, 2) > 0)) faults.push("an arrow crosses a box");
    if (boxesAt(at(whole).x, at(whole).y, -6) === 0) faults.push("an arrow ends in the air");
  }
  return faults;
})();
