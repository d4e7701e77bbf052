//! Which rules of a submission's grammar stand for a construct of the course.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::source::{Source, layout_parts};
use crate::grade::adapters::racket::code::words::{meaning, stem};
use crate::grade::adapters::racket::sllgen::{Tables, Variant, keyword, literals, split, words_of};
use crate::grade::record::Doubt;
use crate::tree::Tree;

type BySort = FxHashMap<String, Vec<Rc<Variant>>>;

/// What one form of the course's language is in the submission's grammar.
pub struct Match {
    pub construct: &'static str,
    pub keyword: String,
    /// Its layout.
    pub parts: Vec<Option<String>>,
    pub words: BTreeSet<String>,
    pub role: Role,
    /// The likeliest first.
    pub variants: RefCell<Vec<Rc<Variant>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It has a rule of its own, or should have.
    Phrase,
    /// It is written as a part of the rule around it, as a binding or `field x` usually is.
    Part,
    /// It is this last word of its layout, which the grammar takes for a name, as `self` often is.
    Name(&'static str),
}

pub struct Matcher<'a> {
    pub tables: Tables,
    source: &'a Source,
    spellings: BTreeMap<String, String>,
    mentioned: BTreeSet<String>,
    /// All the words of the grammar.
    pub words: BTreeSet<String>,
    /// For each sort, itself and the sorts that can stand for it.
    aliases: FxHashMap<String, Vec<String>>,
    pub by_sort: BySort,
    /// By the address of the form.
    known: RefCell<FxHashMap<usize, Rc<Match>>>,
    /// The constructs that were matched by their shape alone.
    guessed: RefCell<BTreeMap<&'static str, Rc<Variant>>>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        tables: Tables,
        source: &'a Source,
        spellings: BTreeMap<String, String>,
        mentioned: BTreeSet<String>,
    ) -> Self {
        let mut by_sort = BySort::default();
        for variant in &tables.variants {
            by_sort.entry(variant.sort.clone()).or_default().push(variant.clone());
        }
        let aliases = by_sort.keys().map(|sort| (sort.clone(), aliases(sort, &by_sort))).collect();
        let words = tables.variants.iter().flat_map(|it| it.words.iter().cloned()).collect();
        let (known, guessed) = Default::default();
        Matcher { tables, source, spellings, mentioned, words, aliases, by_sort, known, guessed }
    }

    /// Whether a phrase of the sort `inner` can stand where `outer` is wanted.
    pub fn derives(&self, outer: &str, inner: &str) -> bool {
        self.aliases.get(outer).is_some_and(|sorts| sorts.iter().any(|sort| sort == inner))
    }

    pub fn of(&self, tree: &Tree) -> Rc<Match> {
        let address = tree.form().map_or(0, |form| std::ptr::from_ref(form).addr());
        let mut known = self.known.borrow_mut();
        known.entry(address).or_insert_with(|| Rc::new(self.find(tree))).clone()
    }

    /// The rules for `tree`. Failing all else, it is one with an unknown keyword that `fits`.
    pub fn variants(&self, tree: &Tree, fits: impl Fn(&Variant) -> bool) -> Vec<Rc<Variant>> {
        let found = self.of(tree);
        if found.variants.borrow().is_empty() && !self.spellings.contains_key(found.construct) {
            let is_unknown = |variant: &&Rc<Variant>| {
                !variant.keyword.is_empty()
                    && meaning_of(variant).is_none()
                    && self.source.constructs.values().all(|it| it.stem != stem(&variant.name))
                    && self.guessed.borrow().values().all(|taken| !Rc::ptr_eq(taken, variant))
            };
            if let Some(variant) = self.unclaimed().filter(is_unknown).find(|it| fits(it)) {
                self.guessed.borrow_mut().insert(found.construct, variant.clone());
                found.variants.borrow_mut().push(variant.clone());
            }
        }
        found.variants.borrow().clone()
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let doubt = |(construct, variant): (&&str, &Rc<Variant>)| Doubt {
            reason: format!(
                "The grammar has no `{construct}`. Its `{}` has the same shape, and was used instead.",
                variant.keyword
            ),
            constructs: vec![construct.to_string()],
            settled_by: Some(format!("spellings = {{ {construct:?} = {:?} }}", variant.keyword)),
        };
        self.guessed.borrow().iter().map(doubt).collect()
    }

    fn find(&self, tree: &Tree) -> Match {
        let layout = tree.form().map_or("", |form| form.layout);
        let (construct, parts) = (self.source.construct(tree), layout_parts(layout));
        let keyword = keyword(parts.iter().map(Option::as_deref));
        let words = words_of(parts.iter().flatten().map(String::as_str));
        let (role, variants) = (Role::Phrase, RefCell::default());
        let mut found = Match { construct, keyword, parts, words, role, variants };
        let variants = if construct.is_empty() { Vec::new() } else { self.candidates(&found) };
        let last = layout.rsplit(' ').next().unwrap_or_default();
        let is_name = tree.children().is_empty()
            && !self.words.contains(last)
            && last.starts_with(char::is_alphabetic)
            && (construct.is_empty() || self.mentioned.contains(last));
        let is_in_other_rule = || self.words.contains(&found.keyword) && !self.is_keyword(&found);
        found.role = match variants.is_empty() {
            true if is_name => Role::Name(last),
            true if construct.is_empty() || is_in_other_rule() => Role::Part,
            _ => Role::Phrase,
        };
        found.variants = variants.into();
        found
    }

    fn is_keyword(&self, found: &Match) -> bool {
        self.spellings.contains_key(found.construct)
            || self.tables.variants.iter().any(|variant| variant.keyword == found.keyword)
    }

    fn candidates(&self, found: &Match) -> Vec<Rc<Variant>> {
        let constructs = || self.tables.variants.iter().filter(|it| self.is_construct(it));
        if let Some(given) = self.spellings.get(found.construct) {
            let is_named = |it: &&Rc<Variant>| {
                !given.is_empty() && (it.keyword.eq_ignore_ascii_case(given) || it.name == *given)
            };
            return constructs().filter(is_named).cloned().collect();
        }
        let own_stem = self.source.constructs.get(found.construct).map(|it| it.stem.as_str());
        let opening = found.parts.iter().flatten().flat_map(|text| split(text)).next();
        // `for … downto` must not be written as `for … to`.
        let belongs_to_another = |variant: &Variant| {
            variant.words != found.words
                && self.source.constructs.values().any(|other| other.words == variant.words)
        };
        let is_same = |variant: &&Rc<Variant>| match found.keyword.is_empty() {
            true => {
                variant.keyword.is_empty()
                    && literals(&variant.items).into_iter().flat_map(split).next() == opening
            }
            false => variant.keyword == found.keyword && !belongs_to_another(variant),
        };
        let meant = meaning(&found.keyword).or(own_stem.and_then(meaning));
        let is_similar = |variant: &&Rc<Variant>| match (meant, meaning_of(variant)) {
            (Some(meant), Some(other)) => meant == other,
            _ => Some(stem(&variant.name).as_str()) == own_stem,
        };
        let mut variants: Vec<_> = constructs().filter(is_same).cloned().collect();
        if variants.is_empty() {
            variants = self.unclaimed().filter(is_similar).cloned().collect();
        }
        variants.sort_by_key(|variant| {
            let has_other_name = Some(stem(&variant.name).as_str()) != own_stem;
            (variant.words.symmetric_difference(&found.words).count(), has_other_name)
        });
        variants
    }

    /// The rule of a whole program is no construct, nor is a rule that only names another sort.
    fn is_construct(&self, variant: &Variant) -> bool {
        let is_alone = self.by_sort.get(&*variant.sort).is_some_and(|all| all.len() == 1);
        variant.alias().is_none() && !(is_alone && variant.sort == self.tables.start())
    }

    pub fn is_claimed(&self, variant: &Variant) -> bool {
        !variant.keyword.is_empty()
            && (self.source.constructs.values().any(|it| it.keyword == variant.keyword)
                || self.spellings.values().any(|it| *it == variant.keyword || *it == variant.name))
    }

    fn unclaimed(&self) -> impl Iterator<Item = &Rc<Variant>> {
        self.tables.variants.iter().filter(|it| self.is_construct(it) && !self.is_claimed(it))
    }
}

/// A keyword says more than the name of a rule. `var-exp` is a variable, and not a declaration.
fn meaning_of(variant: &Variant) -> Option<&'static str> {
    let by_name = || meaning(&stem(&variant.name)).filter(|_| !literals(&variant.items).is_empty());
    meaning(&variant.keyword).or_else(by_name)
}

fn aliases(sort: &str, by_sort: &BySort) -> Vec<String> {
    let (mut sorts, mut next) = (vec![sort], 0);
    while let Some(&outer) = sorts.get(next) {
        for inner in by_sort.get(outer).into_iter().flatten().filter_map(|it| it.alias()) {
            if !sorts.contains(&inner) {
                sorts.push(inner);
            }
        }
        next += 1;
    }
    sorts.into_iter().map(String::from).collect()
}
