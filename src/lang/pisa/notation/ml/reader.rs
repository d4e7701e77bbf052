//! From the phrases of a file to a script.

use rustc_hash::FxHashMap;

use super::calls::Call;
use super::datum::{Datum, Located, Read, Unusable};
use super::phrases::{Phrases, RawPhrase};
use super::term::{Binding, Shape, Term};
use crate::lang::pisa::script::{Goal, Operand, Operation, Prints, Script, Slot, Statement};
use crate::lang::pisa::syntax::{Arena, Block, Prog, Syntax};
use crate::limits::Limits;
use crate::source::{Diagnostic, SYNTAX, Sources, Span, counted};

/// What `let` has defined so far.
#[derive(Clone, Default)]
pub struct Names {
    pub(super) bound: FxHashMap<Box<str>, Datum>,
    pub(super) data: Arena<Located>,
}

pub struct Reader<'a> {
    pub syntax: &'a mut Syntax,
    pub script: &'a mut Script,
    pub(super) names: &'a mut Names,
    pub(super) sources: &'a Sources,
    pub(super) limits: &'a Limits,
    /// Those of the phrase being read.
    pub(super) statements: Vec<Statement>,
    pub(super) copied_items: usize,
    /// Whether every phrase so far is a term alone, which a printer can rebuild from the syntax.
    pub only_bare_terms: bool,
    last_term: Option<Located>,
    last_classes: Option<Located>,
}

impl<'a> Reader<'a> {
    pub fn new(
        syntax: &'a mut Syntax,
        script: &'a mut Script,
        names: &'a mut Names,
        sources: &'a Sources,
        limits: &'a Limits,
    ) -> Self {
        let (statements, copied_items, last_term, last_classes) = Default::default();
        Reader {
            syntax,
            script,
            names,
            sources,
            limits,
            statements,
            copied_items,
            only_bare_terms: true,
            last_term,
            last_classes,
        }
    }

    pub fn read(&mut self, file: Span) {
        let mut skipped = 0;
        for raw in Phrases::new(self.sources.text(file), file) {
            let is_test = self.phrase(&raw).unwrap_or_else(|error| {
                self.statements.clear();
                self.script.phrases.push(Err(error));
                for name in raw.defined_names() {
                    self.names
                        .bound
                        .entry(name.into())
                        .or_insert(Datum::Unusable(Unusable::Broken));
                }
                true
            });
            skipped += usize::from(!is_test);
            self.only_bare_terms &= is_test;
        }
        if skipped > 0 {
            let which = if skipped == 1 { "is not a test" } else { "are not tests" };
            let note = format!("skipped {} that {which}", counted(skipped, "phrase"));
            self.script.notes.push(Diagnostic::note(note).mark_skipping());
        }
    }

    /// Makes a script that evaluates nothing run the last term that it binds.
    pub fn fall_back_on_last_term(&mut self) {
        let evaluates = |statement: &Statement| {
            !matches!(statement.operation, Operation::Bind { .. } | Operation::Either(..))
        };
        if self.script.first_error().is_none()
            && !self.script.statements().any(evaluates)
            && let Some(term) = self.last_term
            && let Err(error) = self.bare(term).map(|()| self.end_phrase())
        {
            self.script.phrases.push(Err(error));
        }
    }

    /// The last program or list of classes that was written, bare or bound.
    pub fn last_definitions(&mut self) -> Read<Option<Prog>> {
        let Some(found) = self.last_classes else { return Ok(None) };
        Ok(Some(match found.0 {
            Datum::Tuple(_) => self.prog(found)?,
            _ => Prog { classes: self.classes(found)?, main: Block::EMPTY },
        }))
    }

    /// Reads one phrase, and says whether it is a test.
    fn phrase(&mut self, raw: &RawPhrase) -> Read<bool> {
        let Some(term) = raw.parse(self.sources, self.limits)? else {
            let datum = if raw.defines_an_empty_env() {
                Datum::Env(Slot::EMPTY)
            } else {
                Datum::Unusable(Unusable::Foreign)
            };
            self.names
                .bound
                .extend(raw.defined_names().into_iter().map(|name| (name.into(), datum)));
            return Ok(false);
        };
        let read = match &term.shape {
            Shape::Definition(bindings) => self.definition(bindings, raw),
            _ => self.expression_phrase(&term),
        };
        // Other OCaml may use lists and tuples in ways that tests do not.
        let is_misread = read.as_ref().is_err_and(|error| error.kind == SYNTAX);
        if is_misread && !raw.mentions_syntax() && !raw.mentions_a_call() {
            self.statements.clear();
            return Ok(false);
        }
        read
    }

    fn expression_phrase(&mut self, term: &Term) -> Read<bool> {
        let value = self.term(term, true)?;
        let is_term = matches!(value.0, Datum::Exp(_)) || self.is_prog(value.0);
        self.only_bare_terms &=
            is_term && self.statements.is_empty() && !matches!(term.shape, Shape::Let(..));
        let is_applied = matches!(&term.shape, Shape::Apply(_, arguments) if !matches!(arguments[0].shape, Shape::Name(_) | Shape::Constructor(_)));
        if is_term
            || (is_applied && matches!(value.0, Datum::Unusable(Unusable::UnknownConstructor(_))))
        {
            self.bare(value)?;
        }
        self.note_classes(value);
        let is_test = !self.statements.is_empty() || !matches!(value.0, Datum::Unusable(_));
        self.end_phrase();
        Ok(is_test)
    }

    fn bare(&mut self, term: Located) -> Read<()> {
        let goal = if let Datum::Tuple(_) = term.0 {
            Goal::Semprog(self.prog(term)?)
        } else {
            Goal::Sem(self.exp(term)?)
        };
        let ((_, prints), from) = (goal.printing(self.syntax), self.script.ambient);
        self.emit(Operation::Evaluate { goal, env: from, store: from, heap: from }, prints, term.1);
        Ok(())
    }

    fn definition(&mut self, bindings: &[Binding], raw: &RawPhrase) -> Read<bool> {
        self.only_bare_terms = false;
        let mut bound = self.bindings(bindings, true)?;
        bound.retain(|(name, _)| Call::named(name).is_none());
        for (_, (datum, span)) in &bound {
            if let Datum::Unusable(why @ Unusable::UnknownConstructor(_)) = datum
                && raw.mentions_syntax()
            {
                return Err(self.unusable(*why, *span));
            }
        }
        let is_usable = |(_, (datum, _)): &(&str, Located)| !matches!(datum, Datum::Unusable(_));
        let is_test = !self.statements.is_empty() || bound.iter().any(is_usable);
        self.end_phrase();
        for (name, value) in bound.into_iter().filter(|(name, _)| *name != "_") {
            self.define(name, value);
        }
        Ok(is_test)
    }

    fn define(&mut self, name: &str, value @ (datum, span): Located) {
        let is_only_candidate = self.last_term.is_none()
            && matches!(datum, Datum::Unusable(Unusable::UnknownConstructor(_)));
        if matches!(datum, Datum::Exp(_)) || self.is_prog(datum) || is_only_candidate {
            self.last_term = Some(value);
        }
        self.note_classes(value);
        // Only the run will tell whether the phrase fails and the old result stays.
        let old = self.names.bound.get(name).copied();
        let mut either = |new, old| self.emit(Operation::Either(new, old), Prints::Nothing, span);
        let datum = match (datum, old) {
            (Datum::Env(new), Some(Datum::Env(old))) => Datum::Env(either(new, old)),
            (Datum::Store(new), Some(Datum::Store(old))) => Datum::Store(either(new, old)),
            (Datum::Heap(new), Some(Datum::Heap(old))) => Datum::Heap(either(new, old)),
            (Datum::Value(Operand::Computed(new)), Some(Datum::Value(Operand::Computed(old)))) => {
                Datum::Value(Operand::Computed(either(new, old)))
            }
            _ => datum,
        };
        self.end_phrase();
        self.names.bound.insert(name.into(), datum);
    }

    fn note_classes(&mut self, value: Located) {
        let is_classes = matches!(value.0, Datum::List(items) if matches!(self.names.data[items], [(Datum::Class(_), _), ..]));
        if is_classes || self.is_prog(value.0) {
            self.last_classes = Some(value);
        }
    }

    fn end_phrase(&mut self) {
        if !self.statements.is_empty() {
            self.script.phrases.push(Ok(std::mem::take(&mut self.statements)));
        }
    }
}
