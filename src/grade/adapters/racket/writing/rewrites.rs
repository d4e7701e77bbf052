//! Other ways to write a construct that mean the same, for a grammar that lacks one of its forms.

use crate::limits::deep;
use crate::tree::{Form, Tree};

const ASSOCIATIVE: [&str; 6] = ["+", "*", "&", "and", "or", "begin"];
const UNUSED: &str = "unused";

static NUMBER: Form = Form::new("number", "exp", "%");
static SUBTRACT: Form = Form::new("-", "exp", "-(%, %)");
static PROC: Form = Form::new("proc", "exp", "proc (%) %");
static CALL: Form = Form::new("call", "exp", "(% %)");

/// Each is nearer to the simplest form than `tree` is, so rewriting comes to an end.
pub fn equivalents(tree: &Tree, keyword: &str) -> Vec<Tree> {
    let Some(form) = tree.form() else { return Vec::new() };
    match (keyword, tree.children()) {
        ("", [Tree::Text(literal)]) => from_zero(form, literal).into_iter().collect(),
        ("begin", [Tree::List(_, steps)]) if steps.len() == 1 => steps.clone(),
        ("begin", [only @ Tree::Node(..), Tree::List(_, more)]) if more.is_empty() => {
            vec![only.clone()]
        }
        (_, [Tree::List(gap, all)]) if ASSOCIATIVE.contains(&keyword) && all.len() > 2 => {
            let others = form.of([Tree::list(gap, all[1..].to_vec())]);
            vec![form.of([Tree::list(gap, [all[0].clone(), others])])]
        }
        ("let" | "var" | "letrec", [Tree::List(_, none), body]) if none.is_empty() => {
            vec![body.clone()]
        }
        ("let" | "var" | "if", _) => nested(tree, keyword).into_iter().collect(),
        ("letrec", _) => nested(tree, keyword).into_iter().chain(one_parameter(tree)).collect(),
        _ => Vec::new(),
    }
}

/// `-(0, 3)` for `-3`.
fn from_zero(form: &'static Form, literal: &str) -> Option<Tree> {
    let digits =
        literal.strip_prefix('-').filter(|it| it.starts_with(|c: char| c.is_ascii_digit()))?;
    Some(SUBTRACT.of([number_zero(), form.of([Tree::text(digits.to_owned())])]))
}

fn number_zero() -> Tree {
    NUMBER.of([Tree::text("0")])
}

fn bound_name(binding: &Tree) -> Option<&Tree> {
    binding.children().first().filter(|first| matches!(first, Tree::Name(_)))
}

fn mentions(tree: &Tree, name: &Tree) -> bool {
    tree.descendants().any(|part| part == name)
}

/// The first binding or arm, around the construct with the others. No name may change its meaning.
fn nested(tree: &Tree, keyword: &str) -> Option<Tree> {
    let [Tree::List(gap, all), body] = tree.children() else { return None };
    let (first, others) = all.split_first().filter(|(_, others)| !others.is_empty())?;
    let is_captured = |other: &Tree| match keyword {
        "if" => false,
        "letrec" => bound_name(other)
            .is_none_or(|name| mentions(first, name) || bound_name(first) == Some(name)),
        _ => bound_name(first).is_none_or(|name| mentions(other, name)),
    };
    let form = tree.form().filter(|_| !others.iter().any(is_captured))?;
    let inner = form.of([Tree::list(gap, others.to_vec()), body.clone()]);
    Some(form.of([Tree::list(gap, [first.clone()]), inner]))
}

/// `letrec f(unused) = proc (a, b) …` for `letrec f(a, b) = …`, with `(f 0)` for each `f`.
fn one_parameter(tree: &Tree) -> Option<Tree> {
    let definitions = tree.children().first()?.children();
    let has_another_count = |definition: &Tree| match definition.children() {
        [Tree::Name(_), Tree::List(_, parameters), _] => parameters.len() != 1,
        _ => false,
    };
    let index = definitions.iter().position(has_another_count)?;
    let name = bound_name(&definitions[index])?;
    let uses = tree.descendants().filter(|part| is_variable(part, name)).count();
    // Another occurrence of the name would bind it again, or assign to it.
    let is_only_used = tree.descendants().filter(|part| *part == name).count() == uses + 1;
    if !is_only_used || tree.descendants().any(|part| is_variable(part, &Tree::name(UNUSED))) {
        return None;
    }
    let mut rewritten = with_calls(tree, name);
    let definition = &mut rewritten.children_mut()[0].children_mut()[index];
    let [_, parameters, body] = definition.children_mut() else { return None };
    *body = PROC.of([parameters.clone(), body.clone()]);
    *parameters = Tree::list("", [Tree::name(UNUSED)]);
    Some(rewritten)
}

fn is_variable(tree: &Tree, name: &Tree) -> bool {
    tree.form().is_some_and(|form| form.construct == "variable")
        && tree.children().first() == Some(name)
}

fn with_calls(tree: &Tree, name: &Tree) -> Tree {
    let inner = || tree.children().iter().map(|child| deep(|| with_calls(child, name)));
    match tree {
        _ if is_variable(tree, name) => CALL.of([tree.clone(), number_zero()]),
        Tree::Node(form, _) => Tree::Node(form, inner().collect()),
        Tree::List(gap, _) => Tree::list(gap, inner()),
        Tree::Name(_) | Tree::Text(_) => tree.clone(),
    }
}
