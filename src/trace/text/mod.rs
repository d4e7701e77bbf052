//! A trace as text for a terminal.

mod boxes;
mod stacks;
mod style;

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

pub use style::{Screen, plain};
use style::{TextStyle, columns};

use super::record::{Entry, Place, Run, Trace};
use crate::lang::{Item, Panel, Picture, Role, Row, Shape};
use crate::source::{abridged, counted};

/// Every step of a trace. What two runs share is shown once.
pub struct Steps<'a>(pub &'a Trace, pub Screen);

impl Display for Steps<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Steps(trace, screen) = *self;
        let [right, mistaken] = &trace.runs[..] else {
            return trace.runs.iter().try_for_each(|run| self.rest(out, run, 0));
        };
        let added = mistaken.mistakes.iter().map(|mistake| mistake.name);
        let names = added.collect::<Vec<_>>().join(" and ");
        let Some(parting) = trace.parting else {
            self.rest(out, right, 0)?;
            return writeln!(out, "\nWith {names}, these steps are the same.");
        };
        self.steps(out, right, 0..parting)?;
        writeln!(
            out,
            "{}\n",
            screen.banner('═', "The runs part here. The right run", TextStyle::Strong)
        )?;
        self.rest(out, right, parting)?;
        writeln!(
            out,
            "\n{}\n",
            screen.banner('═', &format!("The run with {names}"), TextStyle::Wrong)
        )?;
        self.rest(out, mistaken, parting)
    }
}

impl Steps<'_> {
    fn rest(&self, out: &mut Formatter, run: &Run, first: usize) -> fmt::Result {
        self.steps(out, run, first..run.steps.len())?;
        self.ending(out, run)
    }

    fn steps(&self, out: &mut Formatter, run: &Run, shown: Range<usize>) -> fmt::Result {
        let mut picture = run.blank_picture();
        for (index, entry) in run.steps[..shown.end].iter().enumerate() {
            let before = (index > 0 && shown.contains(&index)).then(|| picture.clone());
            entry.changes.apply(&mut picture);
            if shown.contains(&index) {
                self.caption(out, entry)?;
                self.state(out, before.as_ref().unwrap_or(&picture), &picture)?;
            }
        }
        Ok(())
    }

    fn caption(&self, out: &mut Formatter, entry: &Entry) -> fmt::Result {
        let Steps(trace, screen) = *self;
        let title = format!("step {}: {}", entry.number, entry.rule.unwrap_or("start"));
        writeln!(out, "{}", screen.banner('─', &title, TextStyle::Strong))?;
        self.excerpt(out, entry.span)?;
        let summary = entry.rule.and_then(|rule| trace.rules.get(rule).copied());
        match entry.remark.as_deref().or(summary) {
            Some(sentence) => self.paragraph(out, sentence),
            None => Ok(()),
        }
    }

    fn excerpt(&self, out: &mut Formatter, place: Option<Place>) -> fmt::Result {
        let (Steps(trace, screen), Some(place)) = (self, place) else { return Ok(()) };
        let file = &trace.files[place.file];
        let name =
            if trace.files.len() > 1 { format!("{}:", plain(&file.name)) } else { String::new() };
        let position = format!("{name}{}:{}", place.line, place.column);
        let room = screen.width.saturating_sub(columns(&position) + 2).max(20);
        let code = abridged(file.text.get(place.start..place.end).unwrap_or_default(), room);
        let code = screen.paint(TextStyle::Code, &plain(&code));
        writeln!(out, "{}  {code}", screen.paint(TextStyle::Faint, &position))
    }

    fn paragraph(&self, out: &mut Formatter, text: &str) -> fmt::Result {
        let lines = text.lines().flat_map(|line| style::wrapped(&plain(line), self.1.width));
        lines.into_iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn state(&self, out: &mut Formatter, before: &Picture, now: &Picture) -> fmt::Result {
        writeln!(out)?;
        match &now.notation {
            Some(notation) => self.paragraph(out, notation)?,
            None => panels(out, self.1, &before.panels, &now.panels)?,
        }
        if now.output != before.output {
            let printed = now.output.last().map_or("", String::as_str);
            writeln!(out, "{} {}", self.1.paint(TextStyle::Faint, "printed"), plain(printed))?;
        }
        writeln!(out)
    }

    fn ending(&self, out: &mut Formatter, run: &Run) -> fmt::Result {
        let (end, screen) = (&run.end, self.1);
        let steps = counted(end.steps as usize, "step");
        let error = end.diagnostics.iter().rfind(|message| message.severity == "error");
        let (title, text_style) = match error {
            _ if end.is_running() => {
                (format!("the run goes on after step {}", end.steps), TextStyle::Faint)
            }
            _ if end.cut => (format!("cut after {steps}"), TextStyle::Wrong),
            Some(error) => match error.rule {
                Some(rule) => (format!("step {}: {rule} fails", end.steps + 1), TextStyle::Wrong),
                None => (format!("failed after {steps}"), TextStyle::Wrong),
            },
            None if run.outcome.suspended => (format!("suspended after {steps}"), TextStyle::Wrong),
            None => (format!("finished after {steps}"), TextStyle::Strong),
        };
        writeln!(out, "{}", screen.banner('─', &title, text_style))?;
        if let Some(error) = error.filter(|_| !end.cut) {
            self.excerpt(out, error.span)?;
            self.paragraph(out, &error.message)?;
        }
        end.output.iter().try_for_each(|line| writeln!(out, "{}", plain(line)))
    }
}

/// The panels of one picture that have a role, or all of them, as a prompt shows them.
pub struct State<'a>(pub &'a Picture, pub Option<Role>, pub Screen);

impl Display for State<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let State(picture, role, screen) = *self;
        let chosen =
            picture.panels.iter().filter(|panel| role.is_none_or(|role| panel.role == role));
        let chosen: Vec<Panel> = chosen.filter(|panel| !panel.items.is_empty()).cloned().collect();
        if chosen.is_empty() {
            return writeln!(out, "{}", screen.paint(TextStyle::Faint, "(empty)"));
        }
        panels(out, screen, &chosen, &chosen)
    }
}

/// A panel beside what it was a step ago.
#[derive(Clone, Copy)]
struct Changed<'a> {
    before: &'a Panel,
    now: &'a Panel,
}

impl Changed<'_> {
    fn former(&self, item: &Item) -> Option<&Item> {
        self.before.items.iter().find(|old| old.id == item.id)
    }

    fn row_style(&self, item: &Item, row: &Row) -> TextStyle {
        match self.former(item) {
            Some(old) if old.rows.contains(row) => {
                if item.garbage {
                    TextStyle::Faint
                } else {
                    TextStyle::Plain
                }
            }
            _ => TextStyle::Fresh,
        }
    }
}

fn panels(out: &mut Formatter, screen: Screen, before: &[Panel], now: &[Panel]) -> fmt::Result {
    let all: Vec<_> = before.iter().zip(now).map(|(before, now)| Changed { before, now }).collect();
    for group in all.chunk_by(|a, b| a.now.shape == b.now.shape) {
        match group[0].now.shape {
            Shape::Stack => stacks::write(out, screen, group)?,
            Shape::Boxes => group.iter().try_for_each(|panel| boxes::write(out, screen, *panel))?,
        }
    }
    Ok(())
}

fn row_text(row: &Row) -> String {
    let name = if row.name.is_empty() { String::new() } else { format!("{} ↦ ", row.name) };
    let origin = row.origin.as_ref().map_or(String::new(), |origin| format!(" [{origin}]"));
    plain(&format!("{name}{}{origin}", row.value))
}
