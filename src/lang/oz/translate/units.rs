//! Whole units, and the parts of the library that they use.

use super::declarations::Opened;
use super::imports::{Linked, Modules};
use super::scope::Scope;
use super::{Block, Translated, Translator};
use crate::lang::ParseOptions;
use crate::lang::oz::error::{UNBOUND, keep_going_hint};
use crate::lang::oz::kernel::{Ident, Kernel, ProcedureId, Provided, Statement, Unit};
use crate::lang::oz::library::{self, Entry};
use crate::lang::oz::read::{Text, read};
use crate::lang::oz::syntax::{self, Body, Phrase, PhraseId, Syntax};
use crate::limits::Limits;
use crate::source::{Diagnostic, LIMIT, Sources, Span, Symbol};

/// What a text is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Program,
    /// For a later text to use, so what a functor defines stays visible.
    Definitions,
    /// At a prompt, where an expression shows its value.
    Phrase,
    /// The same, where even a call is an expression.
    Expression,
}

/// A kernel program that grows by a text at a time.
#[derive(Clone, Default)]
pub struct Compiler {
    pub kernel: Kernel,
    scope: Scope,
    pub(super) modules: Modules,
    /// The files that were imported.
    pub imported: Vec<Text>,
}

impl Compiler {
    /// Adds the units of a text. One that uses an undeclared identifier is rejected, and so is any
    /// bad unit if the program keeps going; other errors are the whole text's.
    pub fn add(
        &mut self,
        sources: &mut Sources,
        file: Span,
        purpose: Purpose,
        options: &ParseOptions,
    ) -> Result<Text, Diagnostic> {
        let text = read(sources, file, &mut self.kernel.tables.symbols, options)?;
        let linked = self.link_files(sources, &text.syntax, options);
        for unit in &text.units {
            let mark = self.scope.mark();
            let main = unit.as_ref().map_err(Diagnostic::clone).and_then(|unit| {
                self.translator(&text.syntax, &linked, Some(unit.span), &options.limits)
                    .unit(unit, purpose)
            });
            self.kernel.units.push(match main {
                Ok(main) => Unit::Main(main),
                Err(error) if error.kind == LIMIT => return Err(error),
                Err(error) if options.keep_going => {
                    self.scope.restore(mark);
                    Unit::Rejected(error)
                }
                Err(error) if error.kind == UNBOUND => Unit::Rejected(error),
                Err(error) => {
                    return Err(error.maybe_hint(keep_going_hint(text.units.len() > 1, options)));
                }
            });
        }
        self.kernel.keep_going = options.keep_going;
        if purpose == Purpose::Definitions {
            self.kernel.silent_units = self.kernel.units.len();
        }
        while let Some((ident, name)) = self.scope.wanted.pop() {
            let provided = self.provide(name)?;
            self.kernel.library.push((ident, provided));
        }
        Ok(text)
    }

    /// What the units so far have declared and not hidden, oldest first.
    pub fn declared(&self) -> Vec<Ident> {
        let mut declared: Vec<_> = self.scope.visible().collect();
        declared.sort_unstable();
        declared
    }

    /// Without a place, it is one for the library.
    pub(super) fn translator<'a>(
        &'a mut self,
        syntax: &'a Syntax,
        linked: &'a Linked,
        place: Option<Span>,
        limits: &'a Limits,
    ) -> Translator<'a> {
        Translator {
            kernel: &mut self.kernel,
            scope: &mut self.scope,
            syntax,
            limits,
            in_library: place.is_none(),
            here: place.unwrap_or_default(),
            depth: 0,
            receiver: None,
            linked,
            undeclared: None,
        }
    }

    /// The library is translated a definition at a time, so a program pays only for what it uses.
    fn provide(&mut self, name: Symbol) -> Translated<Provided> {
        let spelling = self.kernel.tables.symbols.name(name).to_owned();
        let (options, linked) = (ParseOptions::default(), Linked::default());
        let fault = || Diagnostic::error(UNBOUND, format!("the library's `{spelling}` is broken"));
        match library::entry(&spelling).ok_or_else(fault)? {
            Entry::Primitive(primitive) => Ok(Provided::Primitive(primitive)),
            Entry::Module => {
                let syntax = Syntax::default();
                self.translator(&syntax, &linked, None, &options.limits)
                    .whole_module(&spelling)
                    .ok_or_else(fault)
            }
            Entry::Class(description) => {
                let syntax = Syntax::default();
                let mut translator = self.translator(&syntax, &linked, None, &options.limits);
                Ok(Provided::Class(translator.library(description)))
            }
            Entry::Source(source) => {
                let (mut sources, file) = Sources::single("library", source);
                let text = read(&mut sources, file, &mut self.kernel.tables.symbols, &options)?;
                let [Ok(unit)] = &text.units[..] else { return Err(fault()) };
                let Phrase::Procedure(definition) = &text.syntax[unit.body.phrases[0]] else {
                    return Err(fault());
                };
                let mut translator = self.translator(&text.syntax, &linked, None, &options.limits);
                let procedure = translator.procedure(Some(name), definition)?;
                translator.undeclared.map_or(Ok(Provided::Procedure(procedure)), |_| Err(fault()))
            }
        }
    }
}

impl Translator<'_> {
    fn unit(&mut self, unit: &syntax::Unit, purpose: Purpose) -> Translated<ProcedureId> {
        let (names, steps) = self.unit_body(&unit.body, purpose)?;
        if let Some(error) = self.undeclared.take() {
            return Err(error);
        }
        let mut body = self.sequence(&steps);
        if !names.is_empty() {
            body = self.add(Statement::Declare(names.into(), body));
        }
        Ok(self.kernel.add_procedure(None, Vec::new(), body))
    }

    fn unit_body(&mut self, body: &Body, purpose: Purpose) -> Translated<Opened> {
        let ([], &[only]) = (&body.declarations[..], &body.phrases[..]) else {
            return self.open(body, None);
        };
        match (purpose, &self.syntax[only]) {
            (Purpose::Definitions, Phrase::Functor(functor)) => self.open_functor(functor),
            (Purpose::Phrase, _) => self
                .open(body, None)
                .or_else(|as_statement| self.browsed(only).map_err(|_| as_statement)),
            (Purpose::Expression, _) => self.browsed(only),
            _ => self.open(body, None),
        }
    }

    fn browsed(&mut self, expression: PhraseId) -> Translated<Opened> {
        let mut block = Block::default();
        let value = self.operand(expression, "Value", &mut block)?;
        self.call_library("Browse", &[value], &mut block);
        Ok((Vec::new(), vec![self.close(block)]))
    }

    fn whole_module(&mut self, module: &str) -> Option<Provided> {
        let members = library::members(module).into_iter();
        let mut fields: Vec<_> = members
            .map(|(feature, name)| (self.kernel.tables.atom(feature), self.library(&name)))
            .collect();
        let tables = &mut self.kernel.tables;
        let label = tables.atom(module);
        let shape = tables.arrange(label, &mut fields).ok()?;
        Some(Provided::Module(
            tables.intern(shape),
            fields.into_iter().map(|field| field.1).collect(),
        ))
    }
}
