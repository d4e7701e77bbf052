// Reads the record and puts the page together.

import { prose } from "./caption.js";
import { Controls } from "./controls.js";
import { byId, counted, element, fill } from "./dom.js";
import { RunView } from "./run.js";

/** @import { Mistake, Trace } from "./format" */

const VERSION = 1;

/** @param {Trace} trace */
function start(trace) {
  const [right, mistaken] = trace.runs;
  const isAdopted = (/** @type {Mistake} */ { name }) =>
    right.mistakes.some((m) => m.name === name);
  const mistakes = mistaken?.mistakes.filter((mistake) => !isAdopted(mistake)) ?? [];
  const labels = mistaken
    ? ["The right run", `With ${mistakes.map((m) => m.name).join(" and ")}`]
    : [];
  const views = trace.runs.map((run, index) => new RunView(trace, run, labels.at(index)));
  fill(byId("runs", HTMLElement), ...views.map((view) => view.root));
  document.body.classList.toggle("pair", views.length > 1);

  const longest = views.map((view) => view.replay).reduce((a, b) => (b.last > a.last ? b : a));
  const parting = trace.parting === null ? undefined : Math.min(trace.parting, longest.last);
  const blame = `By mistake, ${mistakes.map(({ summary }) => summary).join("; ")}.`;
  const settle = () => views.forEach((view) => view.settle());
  const controls = new Controls(longest.moments, (position) => {
    const rivals = position === parting ? views.map((view) => view.replay).reverse() : [];
    const blames = position === parting ? [undefined, blame] : [];
    views.forEach((view, index) => view.show(position, rivals.at(index), blames.at(index)));
    settle();
  });
  const redraw = () => controls.show(controls.position);
  showTitle(trace);
  if (mistaken) showMistakes(mistakes, parting, controls, settle);
  listenToKeys({ ...controls.keys(), ...offerSettings(redraw) });
  window.addEventListener("resize", redraw);
  controls.go(controls.linked() ?? parting ?? 0);
}

/** @param {Trace} trace */
function showTitle({ files, language, runs }) {
  const name = files.at(0)?.name.replace(/^.*[/\\]/, "") ?? "program";
  document.title = `${name} · Denota`;
  byId("title", HTMLElement).textContent = name;
  byId("language", HTMLElement).textContent = language;
  const cut = runs.find(({ end }) => end.cut);
  byId("cut", HTMLElement).hidden = !cut;
  byId("cut", HTMLElement).textContent = cut ? `cut after ${counted(cut.end.steps, "step")}` : "";
}

/**
 * @param {Mistake[]} mistakes
 * @param {number | undefined} parting
 * @param {Controls} controls
 * @param {() => void} settle
 */
function showMistakes(mistakes, parting, controls, settle) {
  const notes = mistakes.map(({ name, summary, explanation }) => {
    const heading = element("summary", "", element("strong", "", name), " ", ...prose(summary));
    const note = element("details", "", heading, element("p", "", ...prose(explanation)));
    note.addEventListener("toggle", settle);
    return note;
  });
  const aside = byId("mistake", HTMLElement);
  fill(aside, element("div", "notes", ...notes), partingNote(parting, controls));
  aside.hidden = false;
}

/**
 * @param {number | undefined} parting
 * @param {Controls} controls
 */
function partingNote(parting, controls) {
  if (parting === undefined)
    return element("span", "parting", "It makes no difference to these steps.");
  const button = element(
    "button",
    "parting",
    `The runs part at step ${controls.moments[parting].number}`,
  );
  button.addEventListener("click", () => controls.jump(parting));
  return button;
}

/**
 * @param {() => void} redraw
 * @returns {Record<string, () => void>} What each key does.
 */
function offerSettings(redraw) {
  const root = document.documentElement;
  let zoom = 1;
  const zoomBy = (/** @type {number} */ factor) => () => {
    zoom = Math.max(0.6, Math.min(zoom * factor, 2));
    root.style.setProperty("--zoom", String(zoom));
    redraw();
  };
  const switchTheme = () => {
    const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.style.colorScheme = (root.style.colorScheme || preferred) === "dark" ? "light" : "dark";
  };
  const buttons = { smaller: zoomBy(1 / 1.1), larger: zoomBy(1.1), theme: switchTheme };
  for (const [id, action] of Object.entries(buttons)) {
    byId(id, HTMLButtonElement).addEventListener("click", action);
  }
  return { "-": buttons.smaller, "+": buttons.larger, "=": buttons.larger, t: switchTheme };
}

/** @param {Record<string, () => void>} actions */
function listenToKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    // These have a use of their own for the key.
    const owners = event.key === " " ? "button, select, summary, #step" : "#step";
    if (event.target instanceof Element && event.target.matches(owners)) return;
    event.preventDefault();
    action();
  });
}

/**
 * A long record comes as a string: its JSON, compressed and in base 64.
 * @param {Trace | string} embedded
 * @returns {Promise<Trace>}
 */
async function unpacked(embedded) {
  if (typeof embedded !== "string") return embedded;
  const text = atob(embedded);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")),
  ).json();
}

const record = await unpacked(JSON.parse(byId("record", HTMLScriptElement).text));
if (record.version === VERSION) {
  start(record);
} else {
  const notice = `This page reads version ${VERSION} of the trace format, not ${record.version}.`;
  fill(document.body, element("p", "notice", notice));
}
