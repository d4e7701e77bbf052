//! The tree of a program's executions, as one HTML file without scripts.

use std::collections::BTreeSet;
use std::fmt::Write;

use minijinja::HtmlEscape;

use crate::lang::{Execution, Exploration, RacingStep, Target};
use crate::source::{Sources, abridged, counted};

const STYLES: [&str; 2] = [include_str!("page/theme.css"), include_str!("page/executions.css")];
/// A browser is slow with more branches than this, and refuses to nest much deeper.
const MOST_BRANCHES: usize = 3_000;
const MOST_LEVELS: usize = 100;
/// The tree starts folded below this level.
const OPEN_LEVELS: usize = 6;
const MOST_OUTCOMES: usize = 200;
const MOST_LINES: usize = 30;
/// The most outcomes that are listed beside a branch.
const MOST_TAGS: usize = 8;
const THREAD_COLOURS: u64 = 6;

pub fn page_of_executions(exploration: &Exploration, sources: &Sources) -> String {
    let file = &sources.files()[0];
    let name = HtmlEscape(&file.name);
    let count = counted(exploration.executions.len(), "outcome");
    let summary = match &exploration.limit {
        None => format!("{count}. The search is complete."),
        Some(limit) => {
            format!("{count} so far. The search is not complete: {}.", HtmlEscape(&limit.message))
        }
    };
    let outcomes: String = exploration
        .executions
        .iter()
        .take(MOST_OUTCOMES)
        .enumerate()
        .map(|(index, it)| card(index, it, sources))
        .collect();
    let program: String = sources
        .text(file.span)
        .lines()
        .map(|line| format!("<span>{}</span>\n", HtmlEscape(line)))
        .collect();
    let (styles, tree) = (STYLES.concat(), Tree::draw(exploration, sources));
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Executions of {name}</title>
<style>{styles}</style>
<header><h1>Executions of {name}</h1><p>{summary}</p></header>
<main>
<section class="outcomes"><h2>Outcomes</h2><ol>{outcomes}</ol></section>
<section class="program"><h2>Program</h2><pre>{program}</pre></section>
<section class="tree"><h2>Executions</h2>
<p>Each branch is a choice of the thread that goes next. Steps whose order does not matter are left
out. The numbers on the right are the outcomes that a branch can lead to.</p>
<ul>{tree}</ul></section>
</main>
</html>
"#
    )
}

fn card(index: usize, execution: &Execution, sources: &Sources) -> String {
    let output = &execution.outcome.output;
    let mut lines: Vec<_> =
        output.iter().take(MOST_LINES).map(|line| abridged(line, 200)).collect();
    lines.extend((output.len() > MOST_LINES).then(|| "…".to_owned()));
    let ending = execution.ending().or(output.is_empty().then(|| "no output".to_owned()));
    let step = |step: &RacingStep| {
        format!("<li>{}</li>", HtmlEscape(&step.describe(sources).replace('`', "")))
    };
    let steps = match execution.steps.iter().map(step).collect::<String>() {
        none if none.is_empty() => none,
        items => format!("<details><summary>racing steps</summary><ol>{items}</ol></details>"),
    };
    format!(
        r#"<li id="outcome{}" class="{}">{}<pre>{}</pre><p>{}</p><code>--schedule {}</code>{steps}</li>"#,
        index + 1,
        execution.status(),
        tag(index, execution),
        HtmlEscape(&lines.join("\n")),
        HtmlEscape(&ending.unwrap_or_default()),
        execution.schedule
    )
}

fn tag(index: usize, execution: &Execution) -> String {
    let (number, status) = (index + 1, execution.status());
    format!(r##"<a class="tag {status}" href="#outcome{number}">{number}</a>"##)
}

struct Tree<'a> {
    exploration: &'a Exploration,
    sources: &'a Sources,
    /// For each state, the first few outcomes that it leads to; `None` for what is unexplored.
    outcomes: Vec<BTreeSet<Option<usize>>>,
    is_drawn: Vec<bool>,
    branches: usize,
    html: String,
}

impl<'a> Tree<'a> {
    fn draw(exploration: &'a Exploration, sources: &'a Sources) -> String {
        let states = exploration.branchings.len();
        let (outcomes, is_drawn) = (vec![BTreeSet::new(); states], vec![false; states]);
        let mut tree =
            Tree { exploration, sources, outcomes, is_drawn, branches: 0, html: String::new() };
        tree.find_outcomes();
        tree.node("start", exploration.start, 0);
        tree.html
    }

    /// States may lead back to earlier ones, so this repeats until nothing changes.
    fn find_outcomes(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (state, branches) in self.exploration.branchings.iter().enumerate().rev() {
                let all: BTreeSet<_> =
                    branches.iter().flat_map(|it| self.outcomes_of(it.target)).collect();
                let first = all.into_iter().take(MOST_TAGS + 1).collect();
                has_changed |= self.outcomes[state] != first;
                self.outcomes[state] = first;
            }
        }
    }

    fn outcomes_of(&self, target: Target) -> BTreeSet<Option<usize>> {
        match target {
            Target::State(state) if state < self.outcomes.len() => self.outcomes[state].clone(),
            Target::Outcome(index) => [Some(index)].into(),
            Target::State(_) | Target::Unexplored => [None].into(),
        }
    }

    fn node(&mut self, label: &str, mut target: Target, level: usize) {
        self.branches += 1;
        let branchings = &self.exploration.branchings;
        // A state with one way on is no choice. A circle of such states always has an outcome.
        for _ in 0..branchings.len() {
            let Target::State(state) = target else { break };
            let Some([only]) = branchings.get(state).map(Vec::as_slice) else { break };
            target = only.target;
        }
        let tags = self.tags(target);
        let has_room = self.branches < MOST_BRANCHES && level < MOST_LEVELS;
        let rest = match target {
            Target::State(state) if self.is_drawn.get(state) == Some(&true) => {
                format!(r##"<a href="#state{state}">the same state as before</a>"##)
            }
            Target::State(state) if has_room && state < branchings.len() => {
                return self.branching(&format!("{label}{tags}"), state, level);
            }
            Target::State(_) => "<i>not drawn</i>".to_owned(),
            Target::Outcome(index) => {
                let execution = &self.exploration.executions[index];
                let result = abridged(&execution.outcome.summary(), 40);
                format!(
                    "→ <samp>{}</samp>",
                    HtmlEscape(if execution.is_endless { "runs for ever" } else { &result })
                )
            }
            Target::Unexplored => "<i>not explored</i>".to_owned(),
        };
        let _ = writeln!(self.html, r#"<li><div class="row">{label} {rest}{tags}</div></li>"#);
    }

    fn branching(&mut self, row: &str, state: usize, level: usize) {
        self.is_drawn[state] = true;
        let open = if level < OPEN_LEVELS && self.outcomes[state].len() > 1 { " open" } else { "" };
        let _ = write!(
            self.html,
            r#"<li><details{open}><summary class="row" id="state{state}">{row}</summary><ul>"#
        );
        for branch in &self.exploration.branchings[state] {
            self.node(&self.label(&branch.step), branch.target, level + 1);
        }
        self.html.push_str("</ul></details></li>\n");
    }

    fn label(&self, step: &RacingStep) -> String {
        let thread = step.thread.map(|number| {
            format!(r#"<b class="thread{}">thread {number}</b>"#, number % THREAD_COLOURS)
        });
        let code = step.span.map(|span| {
            let (line, text) =
                (self.sources.position(span).line, abridged(self.sources.text(span), 40));
            format!("<small>line {line}</small> <code>{}</code>", HtmlEscape(&text))
        });
        let effect = step.effect.as_ref().map(|it| format!("<span>{}</span>", HtmlEscape(it)));
        [thread, code, effect].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn tags(&self, target: Target) -> String {
        let outcomes = self.outcomes_of(target);
        let known = outcomes.iter().flatten().take(MOST_TAGS);
        let tags: String =
            known.map(|&index| tag(index, &self.exploration.executions[index])).collect();
        let more = if outcomes.len() > MOST_TAGS || outcomes.contains(&None) { "…" } else { "" };
        format!(r#"<span class="tags">{tags}{more}</span>"#)
    }
}
