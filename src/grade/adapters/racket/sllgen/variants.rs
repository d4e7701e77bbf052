//! The constructs of a grammar. A rule such as `primitive "(" … ")"` has one for each operator.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Item, Rule, Scanner, literals};

const MOST_VARIANTS: usize = 2000;
const BRACKETS: &str = "()[]{},;";
/// These are a construct's keyword only if it has no other, as in `x := 1`.
const SIGNS: [&str; 9] = [".", ":", "=", ":=", "=>", "->", "==>", "<-", "|"];

#[derive(Clone, Debug)]
pub struct Variant {
    pub rule: usize,
    pub sort: String,
    /// The rule's, with the operator as a literal.
    pub items: Vec<Item>,
    /// Which of the rule's fields held the operator, and its text.
    pub operator: Option<(usize, String)>,
    /// The name of the operator's rule, or else of its own.
    pub name: String,
    /// Empty for a literal, a variable, or a call in brackets.
    pub keyword: String,
    /// All its words but brackets and signs.
    pub words: BTreeSet<String>,
}

impl Variant {
    /// The sort that it only stands for, as `expression` does for `condition`.
    pub fn alias(&self) -> Option<&str> {
        if let [Item::Sort(sort)] = &self.items[..] { Some(sort) } else { None }
    }
}

/// The words, signs and brackets of a literal, which may hold several, as `zero? (` does.
pub fn split(literal: &str) -> Vec<&str> {
    let mut all = Vec::new();
    for piece in literal.split_whitespace().flat_map(|it| it.split_inclusive(is_bracket)) {
        let (word, bracket) = piece.split_at(piece.trim_end_matches(is_bracket).len());
        all.extend([word, bracket].into_iter().filter(|part| !part.is_empty()));
    }
    all
}

fn is_bracket(letter: char) -> bool {
    BRACKETS.contains(letter)
}

fn is_word(token: &str) -> bool {
    !token.starts_with(is_bracket) && !SIGNS.contains(&token)
}

pub fn words_of<'a>(literals: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    literals.into_iter().flat_map(split).filter(|it| is_word(it)).map(str::to_lowercase).collect()
}

/// The first word of a construct, joined to those right after it, so that `let rec` is `letrec`.
/// `None` stands for a part that is no literal.
pub fn keyword<'a>(parts: impl IntoIterator<Item = Option<&'a str>>) -> String {
    let tokens = |part: Option<&'a str>| part.map_or(vec![","], split);
    let tokens: Vec<&str> = parts.into_iter().flat_map(tokens).collect();
    let run: String =
        tokens.iter().copied().skip_while(|it| !is_word(it)).take_while(|it| is_word(it)).collect();
    let sign = || tokens.iter().find(|token| SIGNS.contains(token)).map(|sign| sign.to_string());
    if run.is_empty() { sign().unwrap_or_default() } else { run.to_lowercase() }
}

fn keyword_of(items: &[Item]) -> String {
    keyword(items.iter().map(|it| if let Item::Literal(text) = it { Some(&**text) } else { None }))
}

/// The text and the name of each operator that an item stands for.
fn operators(item: &Item, rules: &[Rule], scanner: &Scanner) -> Option<Vec<(String, String)>> {
    match item {
        Item::Token(class) => {
            Some(scanner.keywords(class)?.into_iter().map(|text| (text.clone(), text)).collect())
        }
        Item::Sort(sort) => {
            let operator = |rule: &Rule| match &rule.items[..] {
                [Item::Literal(text)] => Some((text.clone(), rule.name.clone())),
                _ => None,
            };
            rules.iter().filter(|rule| rule.sort == *sort).map(operator).collect()
        }
        Item::Literal(_) | Item::Repeat(..) => None,
    }
}

pub fn of(rules: &[Rule], scanner: &Scanner) -> Vec<Rc<Variant>> {
    let mut variants = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let variant = |items: Vec<Item>, operator, name| Variant {
            rule: index,
            sort: rule.sort.clone(),
            keyword: keyword_of(&items),
            words: words_of(literals(&items)),
            items,
            operator,
            name,
        };
        let plain = variant(rule.items.clone(), None, rule.name.clone());
        let fields = rule.items.iter().enumerate().filter(|it| !matches!(it.1, Item::Literal(_)));
        let mut choices = fields
            .enumerate()
            .filter_map(|(field, (at, item))| Some((field, at, operators(item, rules, scanner)?)));
        match choices.next().filter(|_| !is_word(&plain.keyword) || plain.keyword.is_empty()) {
            Some((field, at, operators)) => {
                variants.extend(operators.into_iter().map(|(text, name)| {
                    let mut items = rule.items.clone();
                    items[at] = Item::Literal(text.clone());
                    variant(items, Some((field, text)), name)
                }));
            }
            None => variants.push(plain),
        }
        variants.truncate(MOST_VARIANTS);
    }
    reachable(variants, &rules[0].sort)
}

/// Those that a program can hold. The rules of operators are no longer among them.
fn reachable(variants: Vec<Variant>, start: &str) -> Vec<Rc<Variant>> {
    let (mut sorts, mut waiting) = (BTreeSet::new(), vec![start.to_owned()]);
    while let Some(sort) = waiting.pop() {
        if !sorts.insert(sort.clone()) {
            continue;
        }
        let own = variants.iter().filter(|variant| variant.sort == sort);
        for item in own.flat_map(|variant| super::flattened(&variant.items)) {
            if let Item::Sort(inner) = item {
                waiting.push(inner.clone());
            }
        }
    }
    variants.into_iter().filter(|variant| sorts.contains(&variant.sort)).map(Rc::new).collect()
}
