//! The errors for S-expressions that are not syntax trees.

use super::data::{Data, Datum, DatumId};
use crate::lang::objects::value::Literal;
use crate::source::{Diagnostic, abridged, counted, nearest};

/// Each constructor, with the names of its parts.
const CONSTRUCTORS: &[&str] = &[
    "num NUMBER",
    "voidC",
    "var 'NAME",
    "arith OPERATOR LEFT RIGHT",
    "letC 'NAME VALUE BODY",
    "seq FIRST SECOND",
    "fun 'NAME 'PARAMETER BODY",
    "call FUNCTION ARGUMENT",
    "ref VALUE",
    "deref REFERENCE",
    "unref REFERENCE",
    "assign REFERENCE VALUE",
    "classC SUPER INITIALIZER FIELDS METHOD-NAMES METHODS",
    "newC CLASS",
    "self",
    "disp OBJECT 'METHOD ARGUMENT",
    "getC OBJECT 'FIELD",
    "setC OBJECT 'FIELD VALUE",
    "bool #t",
    "if-e TEST THEN ELSE",
    "eq-e LEFT RIGHT",
    "comp OPERATOR LEFT RIGHT",
    "nul",
    "isnul VALUE",
    "pair-e FIRST SECOND",
    "fst PAIR",
    "snd PAIR",
    "let-e 'NAME VALUE BODY",
];

impl Data<'_, '_> {
    /// The error for a datum that stands for an expression, and is neither a name nor a construct.
    pub fn no_expression(&self, id: DatumId) -> Diagnostic {
        let hint = match self.get(id) {
            Datum::Literal(Literal::Number(_)) => "a number is written `(num 3)`",
            Datum::Literal(_) => "a boolean is written `(bool #t)`",
            Datum::Name(_) | Datum::Quoted(_) => "a variable is written `(var 'x)`",
            Datum::List(_) => "an expression starts with a constructor, as in `(call f x)`",
        };
        self.expected("an expression", id).hint(hint)
    }

    pub fn undefined<'n>(
        &self,
        id: DatumId,
        name: &str,
        defined: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        let name = abridged(name, 60);
        let hint = match nearest(&name, defined) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if CONSTRUCTORS.contains(&name.as_str()) => format!("write `({name})`"),
            None => format!("a variable is written `(var '{name})`"),
        };
        Diagnostic::syntax(self.span(id), format!("no earlier `define` has the name `{name}`"))
            .hint(hint)
    }

    pub fn expected(&self, wanted: &str, id: DatumId) -> Diagnostic {
        let found = match self.get(id) {
            Datum::Name(name) => format!("`{}`", abridged(name, 30)),
            Datum::Literal(Literal::Number(_)) => "a bare number".to_owned(),
            Datum::Literal(_) => "a bare boolean".to_owned(),
            Datum::Quoted(_) => "something quoted".to_owned(),
            Datum::List(_) => "a list".to_owned(),
        };
        Diagnostic::syntax(self.span(id), format!("expected {wanted}, found {found}"))
    }

    /// The error for an unknown constructor, or one with the wrong number of parts.
    pub fn misbuilt(&self, id: DatumId, constructor: &str, given: usize) -> Diagnostic {
        let span = self.span(id);
        let names = CONSTRUCTORS.iter().filter_map(|usage| usage.split(' ').next());
        let Some(usage) =
            names.clone().position(|name| name == constructor).map(|at| CONSTRUCTORS[at])
        else {
            let message = format!("there is no constructor `{}`", abridged(constructor, 60));
            let meant = nearest(constructor, names).map(|meant| format!("did you mean `{meant}`?"));
            return Diagnostic::syntax(span, message).maybe_hint(meant);
        };
        let wanted = counted(usage.split(' ').count() - 1, "part");
        let dummy = matches!((constructor, given), ("disp", 2) | ("call", 1));
        Diagnostic::syntax(span, format!("`{constructor}` takes {wanted}, but has {given}"))
            .hint(format!("it is written `({usage})`"))
            .maybe_hint(
                dummy.then_some("there is always one argument; `(voidC)` is the usual dummy"),
            )
    }
}
