//! The arena that holds the syntax of a program, whichever its language.

use std::ops::Index;
use std::rc::Rc;

use super::error::{Fault, Site};
use super::names::{Names, Winner, reserved_symbols};
use crate::limits::Limits;
use crate::source::{Diagnostic, Span, Symbol, Symbols};
use crate::tree::Tree;

/// What stands between the items of a list, in the layout notation of forms.
pub const COMMA: &str = ",@ ";
pub const SPACE: &str = "@ ";
pub const STEPS: &str = ";@ ";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExpId(u32);

/// An expression of one of the languages.
pub trait Construct {
    /// The rule that gives it its meaning, as an index into the language's rules.
    fn rule(&self) -> usize;
}

/// The text of a procedure or a method.
#[derive(Debug)]
pub struct Procedure {
    /// What a call binds, in order.
    pub parameters: Names,
    pub body: ExpId,
    /// Its heading, which errors point to.
    pub span: Span,
}

impl Procedure {
    pub fn new(parameters: Names, body: ExpId, start: usize, end: usize) -> Rc<Self> {
        Rc::new(Procedure { parameters, body, span: Span::new(start, end) })
    }

    /// Checks the count of a call's arguments. The first `implicit` parameters are not the
    /// caller's to give.
    #[inline]
    pub fn admit(&self, given: usize, implicit: usize) -> Result<(), Fault> {
        let wanted = self.parameters.len() - implicit;
        if given == wanted {
            Ok(())
        } else {
            Err(Fault::Arguments { wanted, given, callee: self.span })
        }
    }
}

/// Names, each with what it is bound to.
#[derive(Clone, Debug)]
pub struct Bindings<T> {
    pub names: Names,
    pub values: Vec<T>,
}

impl<T> Bindings<T> {
    pub fn new(pairs: Vec<(Symbol, T)>, winner: Winner) -> Self {
        let (names, values): (Vec<_>, _) = pairs.into_iter().unzip();
        Bindings { names: Names::new(names, winner), values }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &T)> {
        self.names.iter().copied().zip(&self.values)
    }

    pub fn get(&self, name: Symbol) -> Option<&T> {
        Some(&self.values[self.names.position(name)?])
    }
}

/// Expressions `E`, and the definitions `D` that may stand before a program's expression.
#[derive(Clone)]
pub struct Syntax<E, D> {
    pub symbols: Symbols,
    pub definitions: Vec<D>,
    expressions: Vec<(E, Span)>,
}

impl<E, D> Default for Syntax<E, D> {
    fn default() -> Self {
        Syntax { symbols: reserved_symbols(), definitions: Vec::new(), expressions: Vec::new() }
    }
}

impl<E, D> Syntax<E, D> {
    pub fn add(&mut self, expression: E, span: Span) -> ExpId {
        self.expressions.push((expression, span));
        ExpId(self.expressions.len() as u32 - 1)
    }

    pub fn span(&self, id: ExpId) -> Span {
        self.expressions[id.0 as usize].1
    }

    pub fn expressions(&self) -> impl Iterator<Item = &E> {
        self.expressions.iter().map(|(expression, _)| expression)
    }

    /// The first expression that has a property.
    pub fn find(&self, has_property: impl Fn(&E) -> bool) -> Option<ExpId> {
        self.expressions().position(has_property).map(|index| ExpId(index as u32))
    }

    pub fn name_tree(&self, name: Symbol) -> Tree {
        Tree::name(self.symbols.name(name).to_owned())
    }

    pub fn names_tree(&self, separator: &'static str, names: &[Symbol]) -> Tree {
        Tree::list(separator, names.iter().map(|&name| self.name_tree(name)))
    }
}

impl<E: Construct, D> Syntax<E, D> {
    pub fn site(&self, id: ExpId) -> Site {
        Site { span: self.span(id), rule: self[id].rule() }
    }
}

impl<E, D> Index<ExpId> for Syntax<E, D> {
    type Output = E;

    fn index(&self, id: ExpId) -> &E {
        &self.expressions[id.0 as usize].0
    }
}

/// What a grammar's actions build with. It refuses syntax that nests too deeply.
pub struct Builder<'a, E, D> {
    pub syntax: &'a mut Syntax<E, D>,
    pub limits: &'a Limits,
    /// The start and the height of each expression that is not yet part of another.
    loose: Vec<(usize, usize)>,
}

impl<'a, E, D> Builder<'a, E, D> {
    pub fn new(syntax: &'a mut Syntax<E, D>, limits: &'a Limits) -> Self {
        Builder { syntax, limits, loose: Vec::new() }
    }

    /// A parser finishes the parts of an expression before the whole, so its parts are the
    /// loose expressions that start inside it.
    pub fn expression(&mut self, start: usize, exp: E, end: usize) -> Result<ExpId, Diagnostic> {
        let span = Span::new(start, end);
        let first_part = self.loose.iter().rposition(|&(at, _)| at < start).map_or(0, |i| i + 1);
        let levels = self.loose.drain(first_part..).map(|(_, height)| height + 1).max();
        let levels = levels.unwrap_or(0);
        self.limits
            .admit_nesting(levels)
            .map_err(|exceeded| Diagnostic::from(exceeded).at(span))?;
        self.loose.push((start, levels));
        Ok(self.syntax.add(exp, span))
    }
}
