//! From a failed rule to a message: which part is to blame, and what was probably meant.

use super::arena::Id;
use super::context::{Absence, Scope};
use super::domains::Kind;
use super::error::{Error, Fault, Site};
use super::notation::Notation;
use super::rules::Rule;
use super::syntax::{Class, Com, Exp, Syntax, THIS};
use crate::source::{Diagnostic, Span, Symbol, nearest};

/// How many frames of an environment are searched for a name that was meant.
const SEARCHED_FRAMES: usize = 500;

pub struct Reporter<'a> {
    pub syntax: &'a Syntax,
    pub notation: Notation,
}

impl Reporter<'_> {
    /// `phrase` is the place for an error that no construct caused.
    pub fn error(&self, error: &Error, absences: &[Absence], phrase: Span) -> Diagnostic {
        let plain = match error.fault() {
            Fault::Limit(limit) => Diagnostic::from(*limit),
            _ => Diagnostic::error(error.kind(), error.to_string()),
        };
        let Some(site) = error.site() else { return plain.at(phrase) };
        let culprit = self.culprit(error.fault(), site);
        let span = culprit.map_or(site.span(self.syntax), |e| self.syntax.exp_span(e));
        let placed = plain.at(span).maybe_hint(self.hint(error.fault(), site, culprit));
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
                placed.label(self.syntax.exp_span(e), self.what_is_absent(e)).maybe_hint(advice)
            }
        }
    }

    /// A warning for each look-up that found nothing, except the one that `error` is about.
    pub fn warnings(&self, absences: &[Absence], error: Option<&Error>) -> Vec<Diagnostic> {
        let explained = error.and_then(|error| origin(error.fault()));
        let warning = |absence: &Absence| {
            Diagnostic::warning(format!(
                "{}, so this gives Novalue",
                self.what_is_absent(absence.exp)
            ))
            .at(self.syntax.exp_span(absence.exp))
            .maybe_hint(self.advice(absence))
        };
        absences.iter().filter(|absence| Some(absence.exp) != explained).map(warning).collect()
    }

    /// The part of the construct at `site` that gave the wrong value.
    fn culprit(&self, fault: &Fault, site: Site) -> Option<Id<Exp>> {
        let second = matches!(fault, Fault::Type { operand: 1, .. });
        match (fault, site) {
            (Fault::RecursiveNonValue(e) | Fault::UnboundName(e), _) => Some(*e),
            (
                Fault::Limit(_)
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

    fn hint(&self, fault: &Fault, site: Site, culprit: Option<Id<Exp>>) -> Option<String> {
        let either = |ml: &str, readable: &str| {
            Some(if self.notation == Notation::Ml { ml } else { readable }.to_owned())
        };
        let is_val = culprit.is_some_and(|e| matches!(self.syntax[e], Exp::Val(_)));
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

    fn sought(&self, e: Id<Exp>) -> Symbol {
        if let Exp::Den(name) | Exp::Field(_, name) | Exp::New(name, _) = self.syntax[e] {
            name
        } else {
            THIS
        }
    }

    fn what_is_absent(&self, e: Id<Exp>) -> String {
        let name = self.syntax.name(self.sought(e));
        match self.syntax[e] {
            Exp::Field(..) => format!("the object has no member `{name}`"),
            _ => format!("`{name}` is not bound here"),
        }
    }

    fn advice(&self, absence: &Absence) -> Option<String> {
        let sought = self.sought(absence.exp);
        let name = self.syntax.name(sought);
        let known: Vec<Symbol> = match &absence.searched {
            Scope::Env(_) if sought == THIS => {
                return Some("it is bound only inside a class".to_owned());
            }
            Scope::Env(r) => r.bindings(SEARCHED_FRAMES).into_keys().collect(),
            Scope::Object(obj) => obj.members().map(|(member, _)| member).collect(),
        };
        let meant = nearest(name, known.iter().map(|&known| self.syntax.name(known)));
        let specific = match &absence.searched {
            Scope::Env(_) => self.why_out_of_scope(sought).filter(|_| meant.is_none()),
            Scope::Object(obj) => self.why_no_member(sought, obj.class()),
        };
        specific.or(meant.map(|meant| format!("did you mean `{meant}`?")))
    }

    fn why_out_of_scope(&self, sought: Symbol) -> Option<String> {
        self.syntax.decls.all().iter().any(|&(name, _)| name == sought).then(|| {
            "it is declared elsewhere: a plain declaration sees only what comes before it, \
             and a class sees nothing of the main block"
                .to_owned()
        })
    }

    /// `class` is the last whose block has finished for the object.
    fn why_no_member(&self, sought: Symbol, class: Option<Id<Class>>) -> Option<String> {
        const UNFINISHED: &str = "while a class initialises an object, the object has only the members of the superclasses";
        let (syntax, name) = (self.syntax, self.syntax.name(sought));
        let Some(class) = class else { return Some(UNFINISHED.to_owned()) };
        let all = syntax.classes.all();
        let named = |name| all.iter().rfind(|class| class.name == name);
        let lineage = || {
            std::iter::successors(Some(&syntax[class]), |class| named(class.superclass))
                .take(all.len().min(100))
        };
        let declares = |class: &Class| {
            syntax[class.body.plain]
                .iter()
                .chain(&syntax[class.body.recursive])
                .any(|decl| decl.0 == sought)
        };
        if let Some(hider) = lineage().find(|class| syntax[class.parameters].contains(&sought)) {
            let hider = syntax.name(hider.name);
            return Some(match lineage().any(declares) {
                true => format!(
                    "the parameter `{name}` of class `{hider}` hides that member, from outside too; rename one"
                ),
                false => format!(
                    "`{name}` is a parameter of class `{hider}`, and parameters do not become members"
                ),
            });
        }
        if lineage().any(declares) {
            return named(sought)
                .map(|_| format!("`{name}` is the name of a class, which no member can have"));
        }
        let subclass =
            all.iter().find(|other| other.superclass == syntax[class].name && declares(other))?;
        Some(format!("it belongs to the subclass `{}`; {UNFINISHED}", syntax.name(subclass.name)))
    }
}

/// The look-up whose missing result the fault is about.
fn origin(fault: &Fault) -> Option<Id<Exp>> {
    match fault {
        Fault::Type { found, .. }
        | Fault::NotCallable { found, .. }
        | Fault::Nonstorable(found)
        | Fault::NotAVariable(found)
        | Fault::NotAnObject(found)
        | Fault::NoClass(found) => {
            if let Kind::Nothing(origin) = found {
                *origin
            } else {
                None
            }
        }
        _ => None,
    }
}
