//! A proof tree as an outline: each conclusion, and under it its premises.

use super::{Derivation, Judgement, Standing};
use crate::source::{Sources, counted};
use crate::trace::text::plain;

/// Past this depth a number stands for the indentation, which would make the text quadratic.
const DEEPEST_DRAWN: usize = 40;
const SUBJECT_WIDTH: usize = 60;

impl Derivation {
    pub fn outline(&self, sources: &Sources) -> Vec<String> {
        let mut lines = Vec::new();
        let mut rails: Vec<&str> = Vec::new();
        for judgement in &self.judgements {
            rails.truncate(judgement.depth);
            let (branch, rail) = match judgement {
                Judgement { depth: 0, .. } => ("", ""),
                Judgement { last: true, .. } => ("└─ ", "   "),
                Judgement { last: false, .. } => ("├─ ", "│  "),
            };
            let indent = match judgement.depth {
                depth @ DEEPEST_DRAWN.. => {
                    format!("{}(depth {depth}) ", rails[..DEEPEST_DRAWN].concat())
                }
                _ => rails.concat() + branch,
            };
            lines.push(indent + &plain(&self.line(judgement, sources)));
            rails.push(rail);
        }
        lines.extend(self.was_cut().then(|| "… cut here by a limit".to_owned()));
        lines
    }

    fn line(&self, judgement: &Judgement, sources: &Sources) -> String {
        let subject = judgement.subject(sources, SUBJECT_WIDTH);
        let line = match &judgement.standing {
            Standing::Holds { rule, result } => format!("[{rule}] {subject} ⇓ {result}"),
            Standing::Fails { rule, message } => {
                format!("[{}] {subject} fails: {message}", rule.unwrap_or("?"))
            }
            Standing::Open => format!("[?] {subject}"),
        };
        if self.is_elided(judgement) {
            return format!(
                "{}  (from {})",
                line.trim_end(),
                counted(judgement.premises, "premise")
            );
        }
        line.trim_end().to_owned()
    }
}
