//! From EOPL text to syntax, with a hint for each error that students copy from the lecture.

use std::cmp::Reverse;

use lalrpop_util::{ParseError, lalrpop_mod};

use super::edition::Edition;
use super::lexer::{UNRESERVED_WORDS, tokens};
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
            "newref",
            "deref",
            "setref",
            "true",
            "false",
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
    let text = Text { sources, span: text, limits };
    let keywords = text.keywords(edition, syntax);
    text.parse(edition, &keywords, syntax).map_err(|error| {
        let tokens = tokens(edition, &keywords, sources, text.span, limits);
        let hint = NearbyTokens::of(&error, tokens).and_then(|nearby| {
            let other = edition.other();
            if text.parse(other, &keywords, &mut Syntax::default()).is_ok() {
                return Some(format!("this is a program in {}", other.title));
            }
            dialect(&nearby, edition).or_else(|| suggested_fix(&nearby))
        });
        VOCABULARY.explain(error, sources).maybe_hint(hint)
    })
}

struct Text<'s> {
    sources: &'s Sources,
    span: Span,
    limits: &'s Limits,
}

impl<'s> Text<'s> {
    fn parse(
        &self,
        edition: &'static Edition,
        keywords: &'s [&'s str],
        syntax: &mut Syntax,
    ) -> Result<Option<ExpId>, ParseError<usize, Token<'s>, Diagnostic>> {
        let tokens = tokens(edition, keywords, self.sources, self.span, self.limits);
        let builder = &mut Builder::new(syntax, self.limits);
        grammar::ProgramParser::new().parse(builder, edition.winner, tokens)
    }

    /// The unreserved words that are names neither in this text nor in an earlier one.
    ///
    /// A keyword cannot stand where a name is bound. So these are the largest set with which the
    /// text parses or, if there is none, with which the parser gets furthest.
    fn keywords(&self, edition: &'static Edition, earlier: &Syntax) -> Vec<&'static str> {
        let source = self.sources.text(self.span);
        let is_open = |word: &&str| source.contains(word) && earlier.symbols.find(word).is_none();
        let mut sets = vec![Vec::new()];
        for word in UNRESERVED_WORDS.into_iter().filter(is_open) {
            let larger: Vec<_> = sets.iter().map(|set| [set, &[word][..]].concat()).collect();
            sets.extend(larger);
        }
        if sets.len() == 1 {
            return Vec::new();
        }
        sets.sort_by_key(|set| Reverse(set.len()));
        let mut best = (0, &sets[0]);
        for set in &sets {
            let reached = match self.parse(edition, set, &mut Syntax::default()) {
                Err(ParseError::UnrecognizedToken { token: (start, ..), .. }) => start,
                Err(ParseError::UnrecognizedEof { location, .. }) => location,
                // The text parses, or has an error that does not depend on the keywords.
                _ => return set.clone(),
            };
            if reached > best.0 {
                best = (reached, set);
            }
        }
        best.1.clone()
    }
}

/// The hint for a word that the other edition treats differently.
fn dialect(nearby: &NearbyTokens, edition: &Edition) -> Option<String> {
    let other = edition.other();
    match (nearby.back(1), &nearby.found) {
        (Some(Token::Name(name)), Some(Token::Fixed("("))) if other.operator(name).is_some() => {
            Some(format!("`{name}` is a primitive only in {}", other.title))
        }
        (_, Some(Token::Fixed("self"))) if nearby.expects("<a name>") => {
            Some(format!("`self` is a keyword here, and a variable only in {}", other.title))
        }
        _ => None,
    }
}

fn suggested_fix(nearby: &NearbyTokens) -> Option<String> {
    let among_classes = nearby.expects("class");
    let ends_block =
        ["class", "method", "in", "else", ")"].iter().any(|word| nearby.found_is(word));
    let applies_name = nearby.found_is("(") && matches!(nearby.back(1), Some(Token::Name(_)));
    let hint = if nearby.found_is("end") && nearby.follows(1, ";") {
        "`;` goes between the steps of a `begin`: remove the one before `end`"
    } else if nearby.found_is("end") && among_classes {
        "a class has no `end`: remove this one"
    } else if nearby.follows(2, "set") && nearby.expects("=") {
        "an assignment needs `=`, as in `set x = v`"
    } else if nearby.expects("end") && (ends_block || nearby.found.is_none()) {
        "a `begin` is still open: close it with `end`"
    } else if nearby.found_is("field") && among_classes {
        "a class declares its fields before its methods"
    } else if nearby.found_is(",") && nearby.follows(2, "field") {
        "each field has a `field` of its own, as in `field a field b`"
    } else if nearby.found_is(",") && nearby.expects("in") {
        "nothing but space goes between two bindings: remove the `,`"
    } else if nearby.found_is(",") && nearby.expects(")") {
        "nothing but space goes between the operands of a call, as in `(f a b)`"
    } else if nearby.found_is("class") {
        "all classes come before the program's expression"
    } else if applies_name && nearby.expects(";") {
        "is a `;` missing before this? If not, a procedure is called as `(f a b)`"
    } else if applies_name {
        "a procedure is called as `(f a b)`, and a method as `send o m(a, b)`"
    } else if nearby.expects("extends") {
        "every class names its parent; one that has none `extends object`"
    } else if nearby.expects(";") && !nearby.found_is(",") {
        "the steps of a `begin` are separated by `;`: is one missing before this?"
    } else {
        return nearby.reserved_word().or_else(|| nearby.infix_operator());
    };
    Some(hint.to_owned())
}
