// One run on the page: its caption, source, state and output.

import { captionOf, endingOf } from "./caption.js";
import { element, fill, scroller } from "./dom.js";
import { Replay } from "./replay.js";
import { SourceView } from "./source.js";
import { StateView } from "./state.js";
import { survey } from "./survey.js";

/** @import { Run, Trace } from "./format" */

export class RunView {
  /**
   * @param {Trace} trace
   * @param {Run} run
   * @param {string | undefined} label What tells it from the other run, if there are two.
   */
  constructor(trace, run, label) {
    this.rules = trace.rules;
    this.replay = new Replay(run);
    this.source = new SourceView(trace.files);
    this.state = new StateView(survey(trace.runs));
    this.caption = element("div", "caption card");
    this.caption.ariaLive = "polite";
    this.printed = scroller("printed", "Output");
    this.output = element("section", "output card", element("h2", "", "Output"), this.printed);
    const heading =
      label && element("h2", "label", label, element("span", "result", resultOf(run)));
    const program = element("div", "program", this.source.root, this.output);
    this.root = element("article", "run", heading, this.caption, program, this.state.root);
  }

  /**
   * A run that is shorter than the other stays at its end.
   * @param {number} position
   * @param {Replay} [rival] The run to mark differences from.
   * @param {string} [blame] What to say of a step at which a mistake shows.
   */
  show(position, rival, blame) {
    const { replay } = this;
    const index = Math.min(position, replay.last);
    const [moment, state] = [replay.moments[index], replay.state(index)];
    this.root.classList.toggle("failed", moment.failure !== undefined);
    fill(this.caption, ...captionOf(moment, this.rules, blame));
    this.source.show(moment.span);
    const before = position === index && index > 0 ? replay.state(index - 1) : state;
    this.state.show(state, before, rival?.state(Math.min(position, rival.last)));
    const end = index === replay.last ? replay.run.end : undefined;
    const lines = end && end.status !== "running" ? end.output : state.output;
    const text = lines.length > 0 && element("pre", "", lines.join("\n"));
    fill(this.printed, text, end && endingOf(end, moment.failure));
    this.output.hidden = !text && !end;
  }

  /** Does what needs the finished layout. */
  settle() {
    this.printed.scrollTop = this.printed.scrollHeight;
    this.source.settle();
    this.state.settle();
  }
}

/** @param {Run} run */
function resultOf({ end }) {
  if (end.status === "running") return "";
  const errors = end.diagnostics.filter(({ severity }) => severity === "error");
  const fate = end.cut ? ["cut"] : errors.map(({ kind }) => `${kind} error`);
  if (end.status === "suspended") fate.push("suspended");
  return `ends: ${[...end.output, ...fate].join(", ") || "no output"}`;
}
