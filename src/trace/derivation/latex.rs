//! A proof tree for LaTeX's `ebproof` package, which takes premises before their conclusion.

use super::{Derivation, Judgement, Standing};
use crate::source::Sources;

/// Premises stand side by side, so a slide has room for little of each.
const SUBJECT_WIDTH: usize = 32;

impl Derivation {
    pub fn latex(&self, sources: &Sources) -> Vec<String> {
        let mut lines = vec![r"% Needs \usepackage{ebproof}.".to_owned()];
        for tree in self.judgements.chunk_by(|_, next| next.depth > 0) {
            if lines.len() > 1 {
                lines.push(r"\par\bigskip".to_owned());
            }
            lines.push(r"\begin{prooftree}".to_owned());
            let mut waiting: Vec<&Judgement> = Vec::new();
            for judgement in tree {
                let settled = waiting.drain(judgement.depth..).rev();
                lines.extend(settled.map(|judgement| self.inference(judgement, sources)));
                waiting.push(judgement);
            }
            lines.extend(waiting.iter().rev().map(|judgement| self.inference(judgement, sources)));
            lines.push(r"\end{prooftree}".to_owned());
        }
        lines.extend(self.was_cut().then(|| "% A limit cut this derivation short.".to_owned()));
        lines
    }

    fn inference(&self, judgement: &Judgement, sources: &Sources) -> String {
        let subject = code(&judgement.subject(sources, SUBJECT_WIDTH));
        let (rule, verdict) = match &judgement.standing {
            Standing::Holds { rule, result } => {
                (Some(*rule), format!(r"\Downarrow {}", code(result)))
            }
            Standing::Fails { rule, .. } => (*rule, r"\quad\textbf{fails}".to_owned()),
            Standing::Open => (None, r"\Downarrow {?}".to_owned()),
        };
        let label = rule
            .map_or(String::new(), |rule| format!(r"[\textsf{{\scriptsize {}}}]", escaped(rule)));
        let (dots, premises) = if self.is_elided(judgement) {
            (r"\hypo{\vdots} ", 1)
        } else {
            ("", judgement.premises)
        };
        format!(r"  {dots}\infer{{{premises}}}{label}{{{subject} {verdict}}}")
    }
}

fn code(text: &str) -> String {
    format!(r"\texttt{{{}}}", escaped(text))
}

/// Text that pdfLaTeX sets as it stands, and never obeys.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' => {
            format!(r"\symbol{{{}}}", character as u32)
        }
        '-' | '<' | '>' | '[' | ']' => format!("{{{character}}}"),
        ' '..='~' | 'à'..='ï' | 'ñ'..='ö' | 'ø'..='ý' | 'À'..='Ï' | 'Ñ'..='Ö' | 'Ø'..='Ý' | 'ß' => {
            character.to_string()
        }
        other => match symbol(other) {
            Some(command) => format!(r"\ensuremath{{\{command}}}"),
            None => format!("(U+{:04X})", other as u32),
        },
    };
    text.chars().map(escape).collect()
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '…' => "ldots",
        '↦' => "mapsto",
        '→' => "rightarrow",
        '←' => "leftarrow",
        '⟨' | '‹' => "langle",
        '⟩' | '›' => "rangle",
        '∅' => "emptyset",
        'λ' => "lambda",
        'ρ' => "rho",
        'σ' => "sigma",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn program_text_is_never_a_command() {
        assert_eq!(escaped(r"\input{a}%"), r"\symbol{92}input\symbol{123}a\symbol{125}\symbol{37}");
        assert_eq!(escaped("é ↦ 字"), r"é \ensuremath{\mapsto} (U+5B57)");
    }
}
