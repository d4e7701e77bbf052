//! The value of a term, as OCaml would compute it. A named term is shared, not copied.

use super::calls::Call;
use super::constructors::{self, Constructor};
use super::datum::{Datum, Located, Read, Unusable};
use super::lexer::unqualified;
use super::reader::Reader;
use super::term::{Binding, Shape, Term};
use crate::lang::pisa::script::Slot;
use crate::limits::deep;
use crate::ocaml::{integer, unquoted, wrapped};
use crate::source::{Diagnostic, SYNTAX, Span};

const FOREIGN: Datum = Datum::Unusable(Unusable::Foreign);

impl Reader<'_> {
    /// `shown` says whether a call here prints its result.
    pub fn term(&mut self, term: &Term, shown: bool) -> Read<Located> {
        let span = term.span;
        let datum = deep(|| match &term.shape {
            Shape::Int { negative, digits } => {
                integer(digits, span).map(|n| Datum::Int(if *negative { wrapped(-n) } else { n }))
            }
            Shape::Str(literal) => Ok(Datum::Str(self.syntax.symbol(&unquoted(literal)))),
            Shape::Name(name) => Ok(self.named(name, span)),
            Shape::Constructor(_) => self.application(term, &[], shown, span),
            Shape::Apply(head, arguments) => self.application(head, arguments, shown, span),
            Shape::Tuple(terms) => {
                self.terms(terms, shown).map(|parts| Datum::Tuple(self.names.data.add_all(parts)))
            }
            Shape::List(terms) => {
                self.terms(terms, shown).map(|items| Datum::List(self.names.data.add_all(items)))
            }
            Shape::Joined(parts, last) => self.joined(parts, last),
            Shape::Sequence(terms) => {
                Ok(self.terms(terms, shown)?.last().map_or(FOREIGN, |last| last.0))
            }
            Shape::Let(bindings, body) => self.let_in(bindings, body, shown),
            Shape::Definition(_) => {
                unreachable!("the grammar has a definition only as a whole phrase")
            }
        })?;
        Ok((datum, span))
    }

    fn terms(&mut self, terms: &[Term], shown: bool) -> Read<Vec<Located>> {
        terms.iter().map(|term| self.term(term, shown)).collect()
    }

    fn named(&self, name: &str, span: Span) -> Datum {
        match (name, Call::named(name), self.names.bound.get(unqualified(name))) {
            (_, Some(Call::Empty(datum)), _) => datum(Slot::EMPTY),
            (_, Some(_), _) => FOREIGN,
            (_, None, Some(&datum)) => datum,
            ("true" | "false", ..) => Datum::Bool(name == "true"),
            ("max_int", ..) => Datum::Int(i64::MAX >> 1),
            ("min_int", ..) => Datum::Int(i64::MIN >> 1),
            _ => Datum::Unusable(Unusable::UnknownName(span)),
        }
    }

    fn application(
        &mut self,
        head: &Term,
        arguments: &[Term],
        shown: bool,
        span: Span,
    ) -> Read<Datum> {
        match head.shape {
            Shape::Constructor(spelling) => self.constructed(spelling, head.span, arguments, span),
            Shape::Name(name) => match Call::named(name) {
                Some(Call::Empty(datum)) => Ok(datum(Slot::EMPTY)),
                Some(call) => self
                    .terms(arguments, false)
                    .and_then(|arguments| self.call(call, arguments, shown, span)),
                None => Ok(FOREIGN),
            },
            // A list without its `;`, or a tuple without its `,`.
            Shape::Apply(ref inner, _) if !matches!(inner.shape, Shape::Constructor(_)) => {
                Ok(FOREIGN)
            }
            _ => Err(missing_separator(head.span, &arguments[0])),
        }
    }

    fn constructed(
        &mut self,
        spelling: &str,
        at: Span,
        arguments: &[Term],
        span: Span,
    ) -> Read<Datum> {
        let constructor = Constructor::named(spelling);
        let parts = match arguments {
            [] => Ok(Vec::new()),
            [Term { shape: Shape::Tuple(terms), .. }] => self.terms(terms, false),
            [only] => self.term(only, false).and_then(|only| self.spread(only)),
            [first, second, ..] if constructor.is_some() => {
                return Err(missing_separator(at.to(first.span), second));
            }
            _ => return Ok(FOREIGN),
        };
        let unknown = Datum::Unusable(Unusable::UnknownConstructor(at));
        match (constructor, parts) {
            (Some(constructor), parts) => self.construct(constructor, &parts?, span),
            (None, Ok(parts)) => {
                Ok(constructors::value(spelling, &parts).map_or(unknown, Datum::Value))
            }
            // Inside a course's own constructor, even the lecture's may mean something else.
            (None, Err(error)) if error.kind == SYNTAX => Ok(unknown),
            (None, Err(limit)) => Err(limit),
        }
    }

    fn joined(&mut self, parts: &[(Term, bool)], last: &Term) -> Read<Datum> {
        let mut items = Vec::new();
        for (term, is_item) in
            parts.iter().map(|(term, is_item)| (term, *is_item)).chain([(last, false)])
        {
            match self.term(term, false)? {
                item if is_item => items.push(item),
                (unusable @ Datum::Unusable(_), _) => return Ok(unusable),
                list => items.extend(self.items(list)?),
            }
        }
        Ok(Datum::List(self.names.data.add_all(items)))
    }

    fn let_in(&mut self, bindings: &[Binding], body: &Term, shown: bool) -> Read<Datum> {
        let bound = self.bindings(bindings, shown)?.into_iter();
        let hidden: Vec<_> = bound
            .map(|(name, (datum, _))| (name, self.names.bound.insert(name.into(), datum)))
            .collect();
        let result = self.term(body, shown);
        for (name, old) in hidden.into_iter().rev() {
            match old {
                Some(datum) => self.names.bound.insert(name.into(), datum),
                None => self.names.bound.remove(name),
            };
        }
        Ok(result?.0)
    }

    /// The names that a `let` binds, with their values.
    pub fn bindings<'s>(
        &mut self,
        bindings: &[Binding<'s>],
        shown: bool,
    ) -> Read<Vec<(&'s str, Located)>> {
        let mut bound = Vec::new();
        for Binding { pattern, value } in bindings {
            match &pattern.shape {
                Shape::Apply(head, _) if matches!(head.shape, Shape::Name(_)) => {
                    self.matched(head, (FOREIGN, value.span), &mut bound)?;
                }
                _ => self
                    .term(value, shown)
                    .and_then(|value| self.matched(pattern, value, &mut bound))?,
            }
        }
        Ok(bound)
    }

    fn matched<'s>(
        &mut self,
        pattern: &Term<'s>,
        value: Located,
        bound: &mut Vec<(&'s str, Located)>,
    ) -> Read<()> {
        match &pattern.shape {
            Shape::Name(name) => bound.push((name, value)),
            Shape::Apply(_, inner) => deep(|| self.matched(&inner[0], value, bound))?,
            Shape::Tuple(patterns) if !patterns.is_empty() => {
                let parts = if let Datum::Unusable(_) = value.0 {
                    vec![value; patterns.len()]
                } else {
                    self.spread(value)?
                };
                if parts.len() != patterns.len() {
                    let message = format!(
                        "this pattern has {} parts, and its value has {}",
                        patterns.len(),
                        parts.len()
                    );
                    return Err(Diagnostic::syntax(pattern.span, message)
                        .hint("a call gives back only the store and heap that it is given"));
                }
                deep(|| {
                    patterns
                        .iter()
                        .zip(parts)
                        .try_for_each(|(pattern, part)| self.matched(pattern, part, bound))
                })?;
            }
            _ => {}
        }
        Ok(())
    }
}

fn missing_separator(before: Span, after: &Term) -> Diagnostic {
    Diagnostic::syntax(after.span, "this follows a complete term")
        .label(before, "the term before it")
        .hint("is a `,`, `;` or `;;` missing? A constructor takes its parts in one pair of parentheses")
}
