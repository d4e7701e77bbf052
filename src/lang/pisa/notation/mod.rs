//! The two notations, and what is done alike for either.

pub mod ml;
pub mod readable;
mod runs;

pub use runs::separate_runs;

use logos::Logos;

use super::syntax::{Com, Exp, Id, Syntax};
use crate::ocaml;
use crate::source::{Diagnostic, Sources, Span, abridged};
use crate::tree::Tree;
use readable::Comments;
use readable::lexer::Token;
use runs::{Action, Allowance};

/// The most constructs, and the most characters, in an excerpt.
const EXCERPT: (usize, usize) = (16, 40);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    Ml,
    #[default]
    Readable,
}

impl Notation {
    /// By the file's extension, or failing that by its text.
    pub fn of(sources: &Sources, file: Span) -> Notation {
        let name = sources.file(file).map_or("", |file| &file.name);
        match name.rsplit_once('.').map(|(_, extension)| extension) {
            Some(extension) if extension.eq_ignore_ascii_case("ml") => Notation::Ml,
            Some(extension) if extension.eq_ignore_ascii_case("pisa") => Notation::Readable,
            _ if ml::recognises(sources.text(file)) => Notation::Ml,
            _ => Notation::Readable,
        }
    }

    pub fn tokens(self, sources: &Sources, file: Span) -> Vec<Span> {
        let text = sources.text(file);
        match self {
            Notation::Ml => ocaml::tokens(text).into_iter().map(|it| file.part(it.span)).collect(),
            Notation::Readable => Token::lexer(text).spanned().map(|it| file.part(it.1)).collect(),
        }
    }

    /// Only the readable notation prints `comments`.
    pub fn spell(
        self,
        syntax: &Syntax,
        runs: &[Vec<Action>],
        comments: &Comments,
    ) -> Result<Tree, Diagnostic> {
        let allowance = Allowance::of(usize::MAX);
        let (separator, trees) = match self {
            Notation::Ml => {
                let printer = ml::print::Printer { syntax, allowance };
                ("@;@;", runs.iter().map(|run| printer.run(run)).collect())
            }
            Notation::Readable => {
                let printer = readable::print::Printer { syntax, allowance, comments };
                ("@;---@;", runs.iter().map(|run| printer.run(run)).collect::<Result<Vec<_>, _>>()?)
            }
        };
        Ok(match <[Tree; 1]>::try_from(trees) {
            Ok([only]) => only,
            Err(trees) => Tree::list(separator, trees),
        })
    }

    /// The start of an expression, on one short line.
    pub fn excerpt(self, syntax: &Syntax, e: Id<Exp>) -> String {
        let allowance = Allowance::of(EXCERPT.0);
        shortened(&match self {
            Notation::Ml => ml::print::Printer { syntax, allowance }.exp(e),
            Notation::Readable => {
                readable::print::Printer { syntax, allowance, comments: &Comments::default() }
                    .exp(e)
            }
        })
    }

    pub fn command_excerpt(self, syntax: &Syntax, c: Id<Com>) -> String {
        let allowance = Allowance::of(EXCERPT.0);
        shortened(&match self {
            Notation::Ml => ml::print::Printer { syntax, allowance }.com(c),
            Notation::Readable => {
                readable::print::Printer { syntax, allowance, comments: &Comments::default() }
                    .com(c)
            }
        })
    }
}

fn shortened(tree: &Tree) -> String {
    abridged(&tree.flat(), EXCERPT.1)
}
