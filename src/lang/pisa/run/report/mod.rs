//! From a failed rule to a message: which part gave the wrong value, and what was probably meant.

mod absence;

use crate::lang::pisa::notation::Notation;
use crate::lang::pisa::semantics::absence::Absence;
use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::semantics::error::{Error, Fault};
use crate::lang::pisa::syntax::{Class, Com, Exp, Id, Rule, Site, Syntax};
use crate::source::{Diagnostic, Span, nearest};
use absence::origin;

pub struct Reporter<'a> {
    pub syntax: &'a Syntax,
    pub notation: Notation,
}

impl Reporter<'_> {
    /// `phrase` is the place for an error that no construct caused.
    pub fn error(&self, error: &Error, absences: &[Absence], phrase: Span) -> Diagnostic {
        let plain = match (error.fault(), origin(error.fault())) {
            (Fault::Limit(limit), _) => Diagnostic::from(*limit),
            (_, None) => Diagnostic::error(error.kind(), error.to_string()),
            (_, Some(e)) => {
                Diagnostic::error(error.kind(), format!("{error}: {}", self.what_is_absent(e)))
            }
        };
        let Some(site) = error.site() else { return plain.at(phrase) };
        let wrong_part = self.wrong_part(error.fault(), site);
        let span = wrong_part.map_or(site.span(self.syntax), |e| self.syntax.exp_span(e));
        let placed = plain.at(span).maybe_hint(self.hint(error.fault(), site, wrong_part));
        if let Fault::Limit(_) = error.fault() {
            return placed;
        }
        let in_list = matches!(error.fault(), Fault::RecursiveNonValue(_));
        let placed =
            placed.in_rule(if in_list { Rule::Rdecl } else { site.rule(self.syntax) }.name());
        match origin(error.fault()) {
            None => placed,
            Some(e) => {
                let absence = absences.iter().find(|absence| absence.exp == e);
                let advice = absence.and_then(|absence| self.advice(absence));
                placed.label(self.syntax.exp_span(e), "this gives Novalue").maybe_hint(advice)
            }
        }
    }

    /// The part of the construct at `site` that gave the wrong value.
    fn wrong_part(&self, fault: &Fault, site: Site) -> Option<Id<Exp>> {
        let second = matches!(fault, Fault::Type { operand: 1, .. });
        match (fault, site) {
            (Fault::RecursiveNonValue(e) | Fault::UnboundName(e), _) => Some(*e),
            (
                Fault::Limit(_)
                | Fault::BranchesDiffer(..)
                | Fault::Arity { .. }
                | Fault::OnlyDenotable(_)
                | Fault::Nonexpressible(_),
                _,
            ) => None,
            (_, Site::Class(_)) => None,
            (_, Site::Com(c)) => match self.syntax[c] {
                Com::Assign(_, right) if matches!(fault, Fault::Nonstorable(_)) => Some(right),
                Com::Assign(e, _)
                | Com::Cifthenelse(e, ..)
                | Com::While(e, _)
                | Com::Call(e, _) => Some(e),
                Com::Block(_) => None,
            },
            (_, Site::Exp(e)) => match self.syntax[e] {
                Exp::Sum(a, b)
                | Exp::Diff(a, b)
                | Exp::Prod(a, b)
                | Exp::Eq(a, b)
                | Exp::And(a, b)
                | Exp::Or(a, b) => Some(if second { b } else { a }),
                Exp::Minus(a) | Exp::Iszero(a) | Exp::Not(a) | Exp::Val(a) | Exp::Newloc(a) => {
                    Some(a)
                }
                Exp::Ifthenelse(a, ..) | Exp::Appl(a, _) | Exp::Field(a, _) | Exp::Rec(_, a) => {
                    Some(a)
                }
                Exp::Eint(_)
                | Exp::Ebool(_)
                | Exp::Den(_)
                | Exp::This
                | Exp::Let(..)
                | Exp::Fun(_)
                | Exp::Proc(_)
                | Exp::New(..) => None,
            },
        }
    }

    fn hint(&self, fault: &Fault, site: Site, wrong_part: Option<Id<Exp>>) -> Option<String> {
        let either = |ml: &str, readable: &str| {
            Some(if self.notation == Notation::Ml { ml } else { readable }.to_owned())
        };
        let is_val = wrong_part.is_some_and(|e| matches!(self.syntax[e], Exp::Val(_)));
        let is_eq = matches!(site, Site::Exp(e) if matches!(self.syntax[e], Exp::Eq(..)));
        match (fault, site) {
            (Fault::Nonexpressible(Kind::Location), Site::Exp(e)) => {
                let written = self.notation.excerpt(self.syntax, e);
                let read = either(&format!("Val({written})"), &format!("!{written}"))?;
                Some(format!("this is a variable; `{read}` gives its content"))
            }
            (Fault::Nonexpressible(Kind::Procedure), _) => either(
                "a procedure gives no value; run it with the command `Call`",
                "a procedure gives no value; call it as a command, which ends in `;`",
            ),
            (Fault::Nonexpressible(Kind::Class), _) => {
                either("`New` makes an object of a class", "`new` makes an object of a class")
            }
            (Fault::NotCallable { wanted: Kind::Procedure, found: Kind::Function }, _) => either(
                "a function is applied in an expression, with `Appl`",
                "a function's value must go somewhere: assign it, or put `show` before the call",
            ),
            (Fault::NotCallable { found: Kind::Class, .. }, _) => {
                either("`New` makes an object of a class", "`new` makes an object of a class")
            }
            (Fault::NotAVariable(_), Site::Com(_)) if is_val => either(
                "the left side names the variable itself, without `Val`",
                "the left side names the variable itself, without `!`",
            ),
            (Fault::NotAVariable(Kind::Int | Kind::Bool | Kind::Object), _) => either(
                "a variable is declared with `Newloc`; a constant is read without `Val`, and cannot be assigned",
                "a variable is declared with `var`; a constant is read without `!`, and cannot be assigned",
            ),
            (Fault::Type { found: Kind::Bool, .. }, _) if is_eq => {
                Some("equality is for integers only".to_owned())
            }
            (Fault::RecursiveNonValue(_), _) => {
                Some("move it among the plain declarations".to_owned())
            }
            (Fault::NoSuchParameter(name), _) => {
                Some(format!("`{}` is not one of them", self.syntax.name(*name)))
            }
            (Fault::NoClass(Kind::Nothing(None)), Site::Class(class)) => {
                Some(self.no_superclass(class))
            }
            _ => None,
        }
    }

    fn no_superclass(&self, class: Id<Class>) -> String {
        let name = self.syntax.name(self.syntax[class].superclass);
        let classes = self.syntax.classes.all().iter().map(|class| self.syntax.name(class.name));
        match nearest(name, classes.chain(["Object"])) {
            Some(meant) => format!("there is no class `{name}`; did you mean `{meant}`?"),
            None => {
                format!("there is no class `{name}`; a class without a superclass names `Object`")
            }
        }
    }
}
