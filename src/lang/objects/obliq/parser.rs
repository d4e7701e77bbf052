//! From Obliq text to syntax, with a hint for each spelling that is near to a right one.

use lalrpop_util::lalrpop_mod;

use super::lexer::tokens;
use super::syntax::Syntax;
use crate::lang::objects::syntax::{Builder, ExpId};
use crate::lang::objects::token::{NearbyTokens, Token};
use crate::limits::Limits;
use crate::source::syntax_error::Vocabulary;
use crate::source::{Diagnostic, Sources, Span};

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    grammar,
    "/obliq.rs"
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[(
        "an expression",
        &[
            "<a literal>",
            "<a name>",
            "<an operator>",
            "apply",
            "begin",
            "clone",
            "for",
            "get",
            "if",
            "let",
            "letrec",
            "meth",
            "object",
            "proc",
            "send",
            "set",
            "update",
            "var",
        ],
    )],
};

pub fn read(
    syntax: &mut Syntax,
    sources: &Sources,
    text: Span,
    limits: &Limits,
) -> Result<Option<ExpId>, Diagnostic> {
    let tokens = || tokens(sources, text, limits);
    grammar::ProgramParser::new().parse(&mut Builder::new(syntax, limits), tokens()).map_err(
        |error| {
            let hint = NearbyTokens::of(&error, tokens()).and_then(|nearby| suggested_fix(&nearby));
            VOCABULARY.explain(error, sources).maybe_hint(hint)
        },
    )
}

fn suggested_fix(nearby: &NearbyTokens) -> Option<String> {
    let is_sign =
        |token: Option<&Token>, sign| matches!(token, Some(Token::Operator(o)) if o.name == sign);
    let after_name = matches!(nearby.back(1), Some(Token::Name(_)));
    let hint = if is_sign(nearby.back(1), "%") || is_sign(nearby.found.as_ref(), "%") {
        "a comment is written `(* … *)`; `%` is the remainder, as in `%(7 2)`"
    } else if nearby.found_is("(") && nearby.expects("if") && !after_name {
        "no expression starts with `(`; a comment `(* … *)` must end on the line where it starts"
    } else if nearby.found_is("end") && nearby.follows(1, "}") {
        "an object is `object { … }` or `object … end`, and not both: remove this `end`"
    } else if nearby.found_is("end") && nearby.follows(1, ";") {
        "`;` goes between the steps of a `begin`: remove the one before `end`"
    } else if nearby.found_is("end") && nearby.expects("else") {
        "every `if` needs an `else`"
    } else if nearby.expects("=>") {
        "a field is written `name => value`"
    } else if nearby.found_is("=") && nearby.expects(":=") {
        "a field is changed by `update o.f := v`"
    } else if nearby.found_is(":=") && after_name {
        "a variable is bound with `=`, and changed by `set x := v`"
    } else if nearby.found_is("(") && after_name {
        "a procedure is called as `apply f(a, b)`, and a method as `send o.m(a, b)`"
    } else if nearby.found_is(".") && after_name {
        "a field is read by `get o.f`, where `o` is a plain name"
    } else if nearby.found_is(")") && nearby.follows(2, "meth") {
        "a method's first parameter is its receiver, as in `meth(self) … end`"
    } else if let Some(hint) = nearby.reserved_word().or_else(|| nearby.infix_operator()) {
        return Some(hint);
    } else if nearby.expects("end") {
        "each `let`, `var`, `letrec`, `if`, `for`, `proc`, `meth` and `begin` needs its own `end`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}
