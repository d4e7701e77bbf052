//! The state behind a prompt.

use super::core::{Binding, Emitter, Lowering, Op};
use super::language::Frontend;
use super::names::Names;
use super::program::{Loaded, Unit};
use super::syntax::ExpId;
use super::value::Literal;
use crate::lang::{Outcome, Picture, RunOptions, Session, Watcher};
use crate::limits::Budget;
use crate::source::{Diagnostic, Sources, Span, Symbol};

pub struct Prompt<F: Frontend> {
    unit: Unit<F>,
    loaded: Loaded,
    /// The text of the last phrase, if it had definitions only.
    open_definitions: Option<String>,
}

/// A phrase that has been read.
struct Phrase {
    /// The variable that `define` gives the value to.
    defined: Option<Symbol>,
    body: Option<ExpId>,
}

impl<F: Frontend> Default for Prompt<F> {
    fn default() -> Self {
        let unit = Unit::default();
        Prompt { loaded: unit.load(), unit, open_definitions: None }
    }
}

impl<F: Frontend> Session for Prompt<F> {
    fn enter(
        &mut self,
        sources: &mut Sources,
        mut phrase: Span,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        if let Some(earlier) = &self.open_definitions
            && F::continues(sources.text(phrase))
        {
            let name = sources.file(phrase).map(|file| file.name.clone()).unwrap_or_default();
            phrase = sources.add(&name, &format!("{earlier}\n{}", sources.text(phrase)));
        }
        let before = (self.unit.syntax.clone(), self.loaded.clone());
        let first = self.unit.syntax.definitions.len();
        let outcome = match self.read(sources, phrase, options) {
            Ok(read) => self.run(&read, first, options, watcher),
            Err(error) => Outcome::failure(error),
        };
        if outcome.error().is_some() {
            (self.unit.syntax, self.loaded) = before;
        } else {
            let defines_only =
                outcome.output.is_empty() && self.unit.syntax.definitions.len() > first;
            self.open_definitions = defines_only.then(|| sources.text(phrase).to_owned());
        }
        outcome
    }

    fn picture(&self) -> Picture {
        self.unit.painter(&self.loaded.code).picture(&self.loaded.machine, None)
    }
}

impl<F: Frontend> Prompt<F> {
    fn read(
        &mut self,
        sources: &Sources,
        text: Span,
        options: &RunOptions,
    ) -> Result<Phrase, Diagnostic> {
        let syntax = &mut self.unit.syntax;
        let read = |syntax: &mut _, text| F::read(syntax, sources, text, &options.limits);
        let Some((name, rest)) = definition(sources, text).filter(|_| !F::HAS_REFERENCES) else {
            return Ok(Phrase { defined: None, body: read(syntax, text)? });
        };
        if F::UNRESERVED_WORDS.contains(&sources.text(name)) {
            syntax.symbols.intern(sources.text(name));
        }
        let is_expression = read(syntax, name).is_ok();
        let body = Some(read(syntax, rest)?.ok_or_else(|| {
            Diagnostic::syntax(rest, "expected an expression after `=`").mark_unfinished()
        })?);
        // Reading a name has made it a symbol.
        match syntax.symbols.find(sources.text(name)).filter(|_| is_expression) {
            None => Err(Diagnostic::syntax(name, "expected a name after `define`")),
            defined => Ok(Phrase { defined, body }),
        }
    }

    fn run(
        &mut self,
        phrase: &Phrase,
        first: usize,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        let (syntax, code) = (&self.unit.syntax, &mut self.loaded.code);
        let mut out = Emitter::new(code);
        F::adopt(out.code, options.mistakes);
        // The name is bound first, so that a procedure can call itself.
        let target = phrase.defined.zip(phrase.body).and_then(|(name, body)| {
            out.site.span = syntax.span(body);
            if out.resolve_within(name, usize::MAX).is_none() {
                out.literal(Literal::integer(0));
                out.bind("define", &Names::of([name]), Binding::Assignable);
            }
            Some((out.resolve_within(name, usize::MAX)?.0, out.site))
        });
        Lowering::new(syntax, out, options.mistakes).program(first, phrase.body);
        if let Some((address, site)) = target {
            Emitter { code, site }.emit(Op::Store(address));
        }
        let budget = &mut Budget::iterative(&self.unit.limits(&options.limits));
        let result = self.unit.resume(&mut self.loaded, budget, watcher);
        if result.is_ok() && (phrase.defined.is_some() || phrase.body.is_none()) {
            return Outcome::default();
        }
        self.unit.ending(result, budget).outcome
    }
}

/// The name and the rest of `define NAME = …`. No program starts that way.
fn definition(sources: &Sources, text: Span) -> Option<(Span, Span)> {
    let (head, rest) = sources.text(text).split_once('=')?;
    let mut words = head.split_whitespace();
    let (Some("define"), Some(name), None) = (words.next(), words.next(), words.next()) else {
        return None;
    };
    let (name_end, end) = (text.start as usize + head.trim_end().len(), text.end as usize);
    Some((Span::new(name_end - name.len(), name_end), Span::new(end - rest.len(), end)))
}
