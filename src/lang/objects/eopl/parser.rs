//! From EOPL text to syntax, with a hint for each error that the lecture's listings invite.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::edition::Edition;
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
    "/eopl.rs"
);

static VOCABULARY: Vocabulary = Vocabulary {
    groups: &[(
        "an expression",
        &[
            "<a number>",
            "<a name>",
            "<a primitive>",
            "(",
            "begin",
            "if",
            "let",
            "letrec",
            "new",
            "proc",
            "self",
            "send",
            "set",
            "super",
        ],
    )],
};

pub fn read(
    edition: &'static Edition,
    syntax: &mut Syntax,
    sources: &Sources,
    text: Span,
    limits: &Limits,
) -> Result<Option<ExpId>, Diagnostic> {
    parse(edition, syntax, sources, text, limits).map_err(|error| {
        let hint =
            NearbyTokens::of(&error, tokens(edition, sources, text, limits)).and_then(|around| {
                let other = edition.other();
                if parse(other, &mut Syntax::default(), sources, text, limits).is_ok() {
                    return Some(format!("this is a program in {}", other.title));
                }
                dialect(&around, edition).or_else(|| suggested_fix(&around))
            });
        VOCABULARY.explain(error, sources).maybe_hint(hint)
    })
}

fn parse<'s>(
    edition: &'static Edition,
    syntax: &mut Syntax,
    sources: &'s Sources,
    text: Span,
    limits: &'s Limits,
) -> Result<Option<ExpId>, ParseError<usize, Token<'s>, Diagnostic>> {
    let tokens = tokens(edition, sources, text, limits);
    grammar::ProgramParser::new().parse(&mut Builder::new(syntax, limits), edition.winner, tokens)
}

/// The hint for a word that the other edition treats differently.
fn dialect(around: &NearbyTokens, edition: &Edition) -> Option<String> {
    let other = edition.other();
    match (around.back(1), &around.found) {
        (Some(Token::Name(name)), Some(Token::Fixed("("))) if other.operator(name).is_some() => {
            Some(format!("`{name}` is a primitive only in {}", other.title))
        }
        (_, Some(Token::Fixed("self"))) if around.expects("<a name>") => {
            Some(format!("`self` is a keyword here, and a variable only in {}", other.title))
        }
        _ => None,
    }
}

fn suggested_fix(around: &NearbyTokens) -> Option<String> {
    let among_classes = around.expects("class");
    let ends_block =
        ["class", "method", "in", "else", ")"].iter().any(|word| around.found_is(word));
    let applies_name = around.found_is("(") && matches!(around.back(1), Some(Token::Name(_)));
    let hint = if around.found_is("end") && around.follows(1, ";") {
        "`;` goes between the steps of a `begin`: remove the one before `end`"
    } else if around.found_is("end") && among_classes {
        "a class has no `end`: remove this one"
    } else if around.follows(2, "set") && around.expects("=") {
        "an assignment needs `=`, as in `set x = v`"
    } else if around.expects("end") && (ends_block || around.found.is_none()) {
        "a `begin` is still open: close it with `end`"
    } else if around.found_is("field") && among_classes {
        "a class declares its fields before its methods"
    } else if around.found_is(",") && around.follows(2, "field") {
        "each field has a `field` of its own, as in `field a field b`"
    } else if around.found_is(",") && around.expects("in") {
        "nothing but space goes between two bindings: remove the `,`"
    } else if around.found_is(",") && around.expects(")") {
        "nothing but space goes between the operands of a call, as in `(f a b)`"
    } else if around.found_is("class") {
        "all classes come before the program's expression"
    } else if applies_name && around.expects(";") {
        "is a `;` missing before this? If not, a procedure is called as `(f a b)`"
    } else if applies_name {
        "a procedure is called as `(f a b)`, and a method as `send o m(a, b)`"
    } else if around.expects("extends") {
        "every class names its parent; one that has none `extends object`"
    } else if around.expects(";") && !around.found_is(",") {
        "the steps of a `begin` are separated by `;`: is one missing before this?"
    } else {
        return around.reserved_word().or_else(|| around.infix_operator());
    };
    Some(hint.to_owned())
}
