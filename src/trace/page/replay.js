// Turning the recorded changes back into states.
//
// A state shares with the one before it all that the step left alone. So keeping every state is
// cheap, and what a step changed is whatever is not the same object as before.

/** @import { Heading, ItemChange, Message, PanelChange, Row, Run, Splice, Step } from "./format" */

/** @typedef {{ id: string, title: string, garbage: boolean, rows: Row[] }} Item */
/** @typedef {Heading & { items: Item[], omitted: number }} Panel */
/** @typedef {{ panels: Panel[], notation: string[], output: string[] }} State */
/** @typedef {Step & { failure?: Message }} Moment */

export class Replay {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    /** @type {Moment[]} The steps, and after them the one that failed. */
    this.moments = [...run.steps, ...lastMoments(run)];
    const panels = run.panels.map((heading) => ({ ...heading, items: [], omitted: 0 }));
    /** @type {State[]} The blank state, and then one for each moment reached so far. */
    this.states = [{ panels, notation: [], output: [] }];
  }

  get last() {
    return this.moments.length - 1;
  }

  /**
   * The state after a moment.
   * @param {number} index
   */
  state(index) {
    for (let next = this.states.length - 1; next <= index; next += 1) {
      this.states.push(advanced(this.states[next], this.moments[next]));
    }
    return this.states[index + 1];
  }
}

/**
 * A failure is a moment of its own, and a run with nothing to show still needs one.
 * @param {Run} run
 * @returns {Moment[]}
 */
function lastMoments({ steps, end }) {
  const failure = end.diagnostics.findLast((message) => message.severity === "error");
  if (failure && !end.cut) {
    const number = steps.length > 0 ? end.steps + 1 : end.steps;
    return [{ number, rule: failure.rule, span: failure.span ?? undefined, failure }];
  }
  return steps.length > 0
    ? []
    : [{ number: end.steps, rule: null, remark: "No step was recorded." }];
}

/**
 * @param {State} state
 * @param {Step} step
 * @returns {State}
 */
function advanced(state, step) {
  const panels = [...state.panels];
  for (const change of step.panels ?? []) {
    panels[change.panel] = changedPanel(panels[change.panel], change);
  }
  const notation = spliced(state.notation, step.notation);
  return { panels, notation, output: spliced(state.output, step.output) };
}

/**
 * @param {Panel} panel
 * @param {PanelChange} change
 * @returns {Panel}
 */
function changedPanel(panel, change) {
  const known = new Map(panel.items.map((item) => [item.id, item]));
  const find = (/** @type {string} */ id) =>
    known.get(id) ?? { id, title: "", garbage: false, rows: [] };
  const order = spliced([...known.keys()], change.order);
  for (const itemChange of change.items ?? []) {
    known.set(itemChange.id, changedItem(find(itemChange.id), itemChange));
  }
  return { ...panel, items: order.map(find), omitted: change.omitted ?? panel.omitted };
}

/**
 * @param {Item} item
 * @param {ItemChange} change
 * @returns {Item}
 */
function changedItem(item, change) {
  return { ...item, ...change, rows: spliced(item.rows, change.rows) };
}

/**
 * @template T
 * @param {T[]} list
 * @param {Splice<T>[]} splices
 */
function spliced(list, splices = []) {
  return splices.reduce(
    (old, [at, removed, inserted]) => old.toSpliced(at, removed, ...inserted),
    list,
  );
}
