//! What to say of a name or a member that was not found.

use super::Reporter;
use crate::lang::pisa::semantics::absence::{Absence, Searched};
use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::semantics::error::{Error, Fault};
use crate::lang::pisa::syntax::{Class, Exp, Id, THIS};
use crate::source::{Diagnostic, Symbol, nearest};

impl Reporter<'_> {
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

    fn sought(&self, e: Id<Exp>) -> Symbol {
        if let Exp::Den(name) | Exp::Field(_, name) | Exp::New(name, _) = self.syntax[e] {
            name
        } else {
            THIS
        }
    }

    pub(super) fn what_is_absent(&self, e: Id<Exp>) -> String {
        let name = self.syntax.name(self.sought(e));
        match self.syntax[e] {
            Exp::Field(..) => format!("the object has no member `{name}`"),
            _ => format!("`{name}` is not bound here"),
        }
    }

    pub(super) fn advice(&self, absence: &Absence) -> Option<String> {
        let sought = self.sought(absence.exp);
        let name = self.syntax.name(sought);
        let (Searched::Env(known) | Searched::Object(known, _)) = &absence.searched;
        let meant = nearest(name, known.iter().map(|&known| self.syntax.name(known)));
        let specific = match absence.searched {
            Searched::Env(_) if sought == THIS => {
                Some("it is bound only inside a class".to_owned())
            }
            Searched::Env(_) => self.why_out_of_scope(sought).filter(|_| meant.is_none()),
            Searched::Object(_, class) => self.why_no_member(sought, class),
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
        let ancestry = || {
            std::iter::successors(Some(&syntax[class]), |class| named(class.superclass))
                .take(all.len().min(100))
        };
        let declares = |class: &Class| {
            syntax[class.body.plain]
                .iter()
                .chain(&syntax[class.body.recursive])
                .any(|decl| decl.0 == sought)
        };
        if let Some(owner) = ancestry().find(|class| syntax[class.parameters].contains(&sought)) {
            let owner = syntax.name(owner.name);
            return Some(match ancestry().any(declares) {
                true => format!(
                    "the parameter `{name}` of class `{owner}` hides that member, from outside too; rename one"
                ),
                false => format!(
                    "`{name}` is a parameter of class `{owner}`, and parameters do not become members"
                ),
            });
        }
        if ancestry().any(declares) {
            return named(sought)
                .map(|_| format!("`{name}` is the name of a class, which no member can have"));
        }
        let subclass =
            all.iter().find(|other| other.superclass == syntax[class].name && declares(other))?;
        Some(format!("it belongs to the subclass `{}`; {UNFINISHED}", syntax.name(subclass.name)))
    }
}

/// The look-up whose missing result the fault is about.
pub fn origin(fault: &Fault) -> Option<Id<Exp>> {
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
