//! A script laid out as it was written: with its names, its spellings and its other OCaml.

use std::sync::LazyLock;

use super::constructors::Constructor;
use super::forms::PHRASE;
use super::phrases::Phrases;
use super::term::{Binding, Shape, Term};
use crate::lang::pisa::syntax::CONSTRUCTS;
use crate::limits::{Limits, deep};
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::{Form, Tree};

static APPLIED: Form = Form::new("", "", "%%").at_level(3);
static CURRIED: Form = Form::new("", "", "%@[@ %4@]").at_level(3);
static NEGATIVE: Form = Form::new("", "", "-%").at_level(3);
static TUPLE: Form = Form::new("", "", "(@|%2@])");
static LIST: Form = Form::new("", "", "[@|%2@]]");
static JOINED: Form = Form::new("", "", "@[%@]").at_level(2);
static CONS: Form = Form::new("", "", "%3 ::");
static APPEND: Form = Form::new("", "", "%3 @@");
static LAST: Form = Form::new("", "", "%3");
static SEQUENCE: Form = Form::new("", "", "%2").at_level(1);
static BINDING: Form = Form::new("", "", "% =@[@ %@]");
static DEFINITION: Form = Form::new("", "", "let %");
static LET_IN: Form = Form::new("", "", "@<let %@ in@>@ %").at_level(0);

/// A form for each construct that only shows its spelling, so that the tree tells which it uses.
static SPELLED: LazyLock<Vec<Form>> =
    LazyLock::new(|| CONSTRUCTS.iter().map(|construct| Form::new(construct, "", "%")).collect());

pub fn as_written(sources: &Sources, file: Span, limits: &Limits) -> Result<Tree, Diagnostic> {
    let phrases = Phrases::new(sources.text(file), file).map(|raw| {
        let verbatim = || Tree::text(sources.text(raw.span()).to_owned());
        Ok(PHRASE.of([raw.parse(sources, limits)?.map_or_else(verbatim, |term| tree(&term))]))
    });
    Ok(Tree::list("@;", phrases.collect::<Result<Vec<_>, Diagnostic>>()?))
}

fn tree(term: &Term) -> Tree {
    let text = |spelling: &str| Tree::text(spelling.to_owned());
    let all = |separator, terms: &[Term]| Tree::list(separator, terms.iter().map(tree));
    deep(|| match &term.shape {
        Shape::Int { negative: true, digits } => NEGATIVE.of([text(digits)]),
        Shape::Int { digits: spelling, .. } | Shape::Str(spelling) | Shape::Name(spelling) => {
            text(spelling)
        }
        Shape::Constructor(spelling) => {
            let construct = Constructor::named(spelling).map(Constructor::construct);
            let form = SPELLED.iter().find(|form| construct.as_deref() == Some(form.construct));
            form.map_or_else(|| text(spelling), |form| form.of([text(spelling)]))
        }
        Shape::Apply(head, arguments) => match &arguments[..] {
            [only @ Term { shape: Shape::Tuple(_), .. }] => APPLIED.of([atom(head), tree(only)]),
            [only @ Term { shape: Shape::Apply(..), .. }] => {
                APPLIED.of([atom(head), TUPLE.of([tree(only)])])
            }
            _ => CURRIED.of([atom(head), all("@ ", arguments)]),
        },
        Shape::Tuple(terms) => TUPLE.of([all(",@ ", terms)]),
        Shape::List(terms) => LIST.of([all(";@ ", terms)]),
        Shape::Joined(parts, last) => {
            let parts = parts
                .iter()
                .map(|(part, is_item)| if *is_item { &CONS } else { &APPEND }.of([tree(part)]));
            JOINED.of([Tree::list("@ ", parts.chain([LAST.of([tree(last)])]))])
        }
        Shape::Sequence(terms) => SEQUENCE.of([all(";@ ", terms)]),
        Shape::Let(bound, body) => LET_IN.of([bindings(bound), tree(body)]),
        Shape::Definition(bound) => DEFINITION.of([bindings(bound)]),
    })
}

fn atom(head: &Term) -> Tree {
    let is_word = matches!(head.shape, Shape::Name(_) | Shape::Constructor(_));
    if is_word { tree(head) } else { TUPLE.of([tree(head)]) }
}

fn bindings(bindings: &[Binding]) -> Tree {
    Tree::list(
        "@;and ",
        bindings.iter().map(|binding| BINDING.of([tree(&binding.pattern), tree(&binding.value)])),
    )
}
