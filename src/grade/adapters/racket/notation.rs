//! Giving a program the form in which one submission takes it.

use std::collections::BTreeMap;

use super::code::Datum;
use super::course::Course;
use super::entry::{Entry, Forms};
use super::session::Contents;
use super::settings::Settings;
use super::sllgen::Tables;
use super::spelling::Spelling;
use super::terms::Terms;
use super::writing::{Refusal, Writer};
use crate::grade::record::Doubt;
use crate::tree::Tree;

pub enum Notation<'a> {
    /// The submission's own grammar.
    Grammar(Box<Writer<'a>>),
    /// The course's text: the submission has no tables to read, or must keep to the spelling.
    Fixed(Option<Tables>, Option<&'a Spelling>),
    /// Calls of the submission's constructors.
    Terms(Terms),
}

pub enum Refused {
    Construct(Refusal),
    Constructor(String),
    /// The parser refuses the text, and does not say for which construct.
    Text,
}

impl<'a> Notation<'a> {
    pub fn new(
        course: &'a Course,
        settings: &'a Settings,
        contents: &Contents,
        spellings: &BTreeMap<String, String>,
    ) -> Self {
        if let Some(constructors) = course.constructors() {
            return Notation::Terms(Terms::new(contents, &constructors, spellings));
        }
        match Tables::find(&contents.code) {
            Some(tables) if !settings.strict_spelling => {
                let quoted = contents.code.descendants().filter_map(Datum::quoted);
                let mentioned = quoted.flat_map(Datum::symbols).map(String::from).collect();
                let writer = Writer::new(tables, &course.source, spellings.clone(), mentioned);
                Notation::Grammar(Box::new(writer))
            }
            tables => Notation::Fixed(tables, settings.spelling.as_ref()),
        }
    }

    fn tables(&self) -> Option<&Tables> {
        match self {
            Notation::Grammar(writer) => Some(writer.tables()),
            Notation::Fixed(tables, _) => tables.as_ref(),
            Notation::Terms(_) => None,
        }
    }

    pub fn forms(&self) -> Forms {
        let is_terms = matches!(self, Notation::Terms(_));
        Forms { tree: is_terms || self.tables().is_some(), text: !is_terms }
    }

    /// The call that runs `program`.
    pub fn call(
        &self,
        program: &Tree,
        entry: &Entry,
        contents: &Contents,
    ) -> Result<Datum, Refused> {
        match self {
            Notation::Terms(terms) => {
                let term = terms.write(&program.flat(), contents).map_err(Refused::Constructor)?;
                Ok(entry.call(Some(term), String::new))
            }
            // A case in an extended language is bare text.
            Notation::Grammar(writer) if program.form().is_some() => {
                let (written, tables) =
                    (writer.write(program).map_err(Refused::Construct)?, writer.tables());
                let term = written.tokens(&tables.scanner).and_then(|tokens| tables.term(&tokens));
                Ok(entry.call(Some(term.ok_or(Refused::Text)?), || written.text(&tables.scanner)))
            }
            Notation::Grammar(_) | Notation::Fixed(..) => {
                let text = self.spelled(program).flat();
                let term = |tables: &Tables| tables.term(&tables.scanner.scan(&text)?);
                let term =
                    self.tables().map(|tables| term(tables).ok_or(Refused::Text)).transpose()?;
                Ok(entry.call(term, || text))
            }
        }
    }

    /// Changes whether this constructor is given an operator as a symbol.
    pub fn swap_operators(&mut self, constructor: &str) {
        if let Notation::Terms(terms) = self
            && !terms.other_operators.remove(constructor)
        {
            terms.other_operators.insert(constructor.to_owned());
        }
    }

    fn spelled(&self, program: &Tree) -> Tree {
        match self {
            Notation::Fixed(_, Some(spelling)) => spelling.respell(program),
            _ => program.clone(),
        }
    }

    pub fn show(&self, program: &Tree, contents: &Contents) -> String {
        match self {
            Notation::Terms(terms) => terms.show(&program.pretty(), contents),
            Notation::Grammar(writer)
                if program.form().is_some()
                    && let Ok(written) = writer.write(program) =>
            {
                written.text(&writer.tables().scanner)
            }
            Notation::Grammar(_) | Notation::Fixed(..) => self.spelled(program).pretty(),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        match self {
            Notation::Grammar(writer) => writer.notes(),
            Notation::Fixed(..) => Vec::new(),
            Notation::Terms(terms) => terms.notes(),
        }
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        if let Notation::Grammar(writer) = self { writer.doubts() } else { Vec::new() }
    }
}
