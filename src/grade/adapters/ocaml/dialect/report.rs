//! Telling the student how the constructs were read, and the teacher what is in doubt.

use indexmap::IndexSet;

use super::Dialect;
use super::arrangement::{Class, Slot};
use super::mapping::{Entry, Key};
use crate::grade::adapters::ocaml::sorts::{Form, Kind};
use crate::grade::adapters::ocaml::term::Term;
use crate::grade::adapters::ocaml::vocabulary::{Likeness, Name};
use crate::grade::record::Doubt;

/// The constructs that Denota may write in the place of the course's own.
const PARAPHRASES: [&str; 10] =
    ["CstTrue", "CstFalse", "Ebool", "Eint", "Estring", "Den", "Fun", "Rec", "Letrec", "List"];

impl Dialect<'_> {
    /// The constructs that the submission writes in another way than the course does, and the types of
    /// element that it does not have.
    pub fn notes(&self) -> Vec<String> {
        let absent = self.absent_types.borrow();
        let absent = (!absent.is_empty()).then(|| {
            let types = absent.join(" or ");
            format!(
                "Your collections do not seem to take elements of type {types}. Tests with such \
                 elements were left out, and cost nothing."
            )
        });
        self.readings().into_iter().chain(absent).collect()
    }

    fn readings(&self) -> Option<String> {
        let mapping = self.mapping.borrow();
        let named = mapping.iter().filter(|(key, _)| !key.name.is_empty());
        let readings: IndexSet<String> =
            named.filter_map(|(key, entry)| self.reading(key, entry)).collect();
        let readings = Vec::from_iter(readings).join("; ");
        (!readings.is_empty())
            .then(|| format!("The tests were rewritten with your constructors: {readings}."))
    }

    fn reading(&self, key: &Key, entry: &Entry) -> Option<String> {
        let choice = entry.choice()?;
        let form = &self.sorts[key.sort].forms[choice.form];
        if self.known.iter().all(|it| it.name.text != key.name) && PARAPHRASES.contains(&&*key.name)
        {
            let course = self.paraphrased(&key.name)?;
            let is_same = course == form.name.text;
            return (!is_same).then(|| format!("`{course}` as `{}`", form.name.text));
        }
        let slots = &choice.arrangement.slots;
        if slots.iter().copied().eq((0..key.classes.len()).map(Slot::Part)) {
            let is_same = form.name.text == key.name;
            return (!is_same).then(|| format!("`{}` as `{}`", key.name, form.name.text));
        }
        let letter = |at: usize| match key.classes[at] {
            Class::Type | Class::TypeString => Term::Opaque("type".to_owned()),
            _ => Term::Opaque(('a'..='z').nth(at).unwrap_or('z').to_string()),
        };
        let mut parts = slots.iter().zip(&form.holes).map(|(slot, &hole)| match *slot {
            Slot::Part(at) => letter(at),
            Slot::Annotation => Term::Opaque("type".to_owned()),
            Slot::Nothing if self.sorts[hole].kind == Kind::Bool => Term::boolean(false),
            Slot::Nothing => Term::con("None", []),
        });
        let ours = Term::con(&key.name, Vec::from_iter((0..key.classes.len()).map(letter)));
        let theirs = form.template.filled(&mut parts);
        Some(format!("`{}` as `{}`", ours.tree().flat(), theirs.tree().flat()))
    }

    /// What the course writes for a construct that Denota used in a paraphrase; `None` if the course
    /// has nothing like it.
    fn paraphrased(&self, meaning: &str) -> Option<String> {
        let known = |meaning: &str| {
            let found = self.known.iter().find(|construct| construct.name.means(meaning));
            found.map(|construct| construct.name.text.clone())
        };
        known(meaning).or_else(|| match meaning {
            "CstTrue" => Some(format!("{} true", known("Ebool")?)),
            "CstFalse" => Some(format!("{} false", known("Ebool")?)),
            "Ebool" => Some(format!("{}` and `{}", known("CstTrue")?, known("CstFalse")?)),
            "Letrec" => known("Rec"),
            "Rec" => known("Letrec"),
            _ => None,
        })
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let mapping = self.mapping.borrow();
        let mut doubts: Vec<Doubt> = Vec::new();
        for (key, entry) in mapping.iter().filter(|(key, _)| !key.name.is_empty()) {
            let construct = &key.name;
            let suspect = entry.suspect.map(|form| &self.sorts[key.sort].forms[form].name.text);
            let (reason, spelling) = match (suspect, self.not_understood(key, entry)) {
                (Some(form), _) => (
                    format!(
                        "Its `{form}` may be the course's `{construct}`. The easy tests did not settle that."
                    ),
                    form.as_str(),
                ),
                (None, Some(form)) => (
                    format!(
                        "It has `{form}`, but Denota cannot write the course's `{construct}` with it. \
                         Name the right constructor, or give an empty name if there is none."
                    ),
                    "",
                ),
                (None, None) => continue,
            };
            let settled_by = Some(spelling_line(construct, spelling));
            if doubts.iter().all(|doubt| doubt.constructs[0] != *construct) {
                doubts.push(Doubt { reason, constructs: vec![construct.clone()], settled_by });
            }
        }
        doubts.extend(self.other_language());
        doubts
    }

    /// A doubt on the whole mark, if few constructs were found and hardly any by its own name.
    fn other_language(&self) -> Option<Doubt> {
        let mapping = self.mapping.borrow();
        let names = |test: &dyn Fn(&Entry) -> bool| -> IndexSet<&str> {
            let entries = mapping.iter().filter(|(key, entry)| !key.name.is_empty() && test(entry));
            entries.map(|(key, _)| key.name.as_str()).collect()
        };
        let (found, lacking) = (names(&|it| it.chosen.is_some()), names(&|it| it.was_lacking));
        let clear = names(&|it| it.choice().is_some_and(|it| it.likeness <= Likeness::Stem));
        let is_settled = !self.spellings.certain.is_empty();
        let first = lacking.first().filter(|_| found.len() < lacking.len() && clear.len() < 3)?;
        (!is_settled).then(|| Doubt {
            reason: "Its interpreter loads, but Denota recognises few of its constructors. It may \
                     be for another language, or use names that Denota does not know."
                .to_owned(),
            constructs: Vec::new(),
            settled_by: Some(spelling_line(first, "")),
        })
    }

    /// A constructor with the name of a construct that could not be written, and with no other use.
    fn not_understood(&self, key: &Key, entry: &Entry) -> Option<&str> {
        let (mapping, sort) = (self.mapping.borrow(), &self.sorts[key.sort]);
        let is_used = |form: usize| {
            mapping.iter().any(|(other, found)| {
                other.sort == key.sort
                    && other.name != key.name
                    && found.choice().is_some_and(|it| it.form == form)
            })
        };
        let is_named = |name: &&Name| self.likeness(&entry.name, name) <= Likeness::Synonym;
        // A `Minus` of two operands is not a `Minus` of one that was misunderstood.
        let is_other_operator = |form: &Form| {
            form.name.meanings.len() > 1
                && form.holes.len() != key.classes.len()
                && key.classes.iter().all(|&it| it == Class::Con)
                && form.holes.iter().all(|&hole| hole == key.sort)
        };
        let is_chosen = |form: usize| entry.choice().is_some_and(|it| it.form == form);
        let unused = sort.forms.iter().enumerate().filter(|(at, form)| {
            let likeness = self.likeness(&entry.name, &form.name);
            likeness <= Likeness::Synonym
                && !is_used(*at)
                && !is_other_operator(form)
                && !self.is_claimed(key, form, likeness)
                && (entry.chosen.is_none() || is_chosen(*at))
        });
        let mut names = unused.map(|(_, form)| &form.name).chain(&sort.left_out);
        entry.was_lacking.then(|| names.find(is_named))?.map(|name| name.text.as_str())
    }

    /// Forgets which constructs were lacking while their readings were still being tried.
    pub fn settle(&self) {
        self.mapping.borrow_mut().values_mut().for_each(|entry| entry.was_lacking = false);
    }
}

fn spelling_line(construct: &str, spelling: &str) -> String {
    let is_bare = construct.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let text = |text: &str| toml::Value::from(text).to_string();
    let key = if is_bare { construct.to_owned() } else { text(construct) };
    format!("spellings = {{ {key} = {} }}", text(spelling))
}
