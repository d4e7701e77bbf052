// What is said about a step, and about how the run ends.

import { counted, element } from "./dom.js";

/** @import { Ending, Message, Trace } from "./format" */
/** @import { Moment } from "./replay.js" */

/**
 * The rule's name, and one sentence on what it did or on the premise that failed.
 * @param {Moment} moment
 * @param {Trace["rules"]} rules
 * @param {string} [blame] What a mistake does in place of the rule.
 */
export function captionOf({ rule, remark, failure }, rules, blame) {
  const summary =
    blame ?? (rule === null ? "The machine is loaded, and has yet to take a step." : rules[rule]);
  const name = rule ?? (failure ? `${failure.kind} error` : "start");
  const badge = element("strong", "rule", name, failure && rule && " fails");
  const sentence = element("p", "sentence", ...prose(failure?.message ?? remark ?? summary ?? ""));
  const detail = failure ? failure.hints.join(" ") || (rule && summary) : remark && rule && summary;
  return [
    badge,
    element("div", "words", sentence, detail && element("p", "detail", ...prose(detail))),
  ];
}

/**
 * @param {Ending} end
 * @param {Message | undefined} failure The one that the caption shows already.
 */
export function endingOf(end, failure) {
  const steps = counted(end.steps, "step");
  const verdict = {
    ok: `Finished after ${steps}.`,
    error: `Failed after ${steps}.`,
    suspended: `Suspended after ${steps}.`,
    limit: `Cut after ${steps}.`,
    running: "The run goes on after this step.",
  }[end.status];
  const others = end.diagnostics.filter((message) => message !== failure);
  const notes = others.map(({ message, span }) =>
    element("p", "detail", span && `Line ${span.line}: `, ...prose(message)),
  );
  return element("div", `ending ${end.status}`, element("p", "verdict", verdict), ...notes);
}

/**
 * A sentence in which backticks set off code.
 * @param {string} text
 */
export function prose(text) {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? element("code", "", part) : part));
}
