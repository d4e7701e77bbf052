//! The fixed facts about a language: its names, rules, constructs and mistakes.

use crate::source::nearest;

pub struct Info {
    /// What `--lang` takes.
    pub name: &'static str,
    /// In lower case. Generated programs and examples use the first extension's notation.
    pub extensions: &'static [&'static str],
    /// What `fmt --to` takes. The first is the notation of the first extension.
    pub notations: &'static [&'static str],
    pub rules: &'static [RuleInfo],
    pub mistakes: &'static [Mistake],
    /// The names that the forms of its trees carry.
    pub constructs: &'static [&'static str],
    /// Stages of a course, each with the constructs that it adds to the ones before.
    pub tiers: &'static [(&'static str, &'static [&'static str])],
    /// The text of its `topics.toml`: what an interpreter is marked on, and the tests for that.
    pub topics: &'static str,
    /// The generator's names, as its trees spell them. Those of one pool are interchangeable.
    pub name_pools: &'static [&'static [&'static str]],
}

/// A rule of a language's spec.
pub struct RuleInfo {
    pub name: &'static str,
    /// One sentence on what the rule does.
    pub summary: &'static str,
}

pub const fn rule(name: &'static str, summary: &'static str) -> RuleInfo {
    RuleInfo { name, summary }
}

/// The semantics with one plausible thing wrong.
pub struct Mistake {
    pub name: &'static str,
    pub summary: &'static str,
    /// For a student: what goes wrong, and why the right rule is right.
    pub explanation: &'static str,
    /// A smallest program whose printed result shows the mistake.
    pub example: &'static str,
}

/// Declares an enum and a table with an entry for each variant, so that the two cannot drift
/// apart: `variant as usize` is the index of its entry.
macro_rules! catalogue {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident in $table:ident: $entry:ty {
        $($variant:ident => $value:expr,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name { $($variant,)* }

        $visibility static $table: &[$entry] = &[$($value,)*];
    };
}
pub(crate) use catalogue;

/// Some of a language's mistakes, by their places in [`Info::mistakes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MistakeSet(u64);

impl MistakeSet {
    pub const NONE: MistakeSet = MistakeSet(0);

    pub fn only(index: usize) -> Self {
        Self::NONE.with(index)
    }

    pub fn with(self, index: usize) -> Self {
        MistakeSet(self.0 | 1 << index)
    }

    #[inline(always)]
    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The constructs that a generator may use. The default is all of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subset {
    left_out: Vec<&'static str>,
}

impl Subset {
    pub fn allows(&self, construct: &str) -> bool {
        !self.left_out.contains(&construct)
    }

    /// The constructs that either allows.
    pub fn union(mut self, other: &Subset) -> Self {
        self.left_out.retain(|construct| !other.allows(construct));
        self
    }

    pub fn without(mut self, constructs: impl IntoIterator<Item = &'static str>) -> Self {
        self.left_out.extend(constructs);
        self
    }
}

/// A name that is not among those that it had to be among.
#[derive(Debug, thiserror::Error)]
#[error("there is no {what} `{name}`; {advice}")]
pub struct UnknownName {
    what: &'static str,
    name: String,
    advice: String,
}

/// The place of `name` among `known`, or an error that suggests what was meant.
pub fn position_of<'a>(
    what: &'static str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, UnknownName> {
    known.clone().position(|candidate| candidate == name).ok_or_else(|| {
        let advice = match nearest(name, known.clone()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("choose from: {}", known.collect::<Vec<_>>().join(", ")),
        };
        UnknownName { what, name: name.to_owned(), advice }
    })
}

impl Info {
    /// The index of the mistake of this name.
    pub fn mistake(&self, name: &str) -> Result<usize, UnknownName> {
        position_of("mistake", name, self.mistakes.iter().map(|mistake| mistake.name))
    }

    pub fn mistake_set(&self, names: &[String]) -> Result<MistakeSet, UnknownName> {
        names.iter().try_fold(MistakeSet::NONE, |set, name| Ok(set.with(self.mistake(name)?)))
    }

    pub fn construct(&self, name: &str) -> Result<&'static str, UnknownName> {
        Ok(self.constructs[position_of("construct", name, self.constructs.iter().copied())?])
    }

    /// The constructs of a tier together with those listed; with neither, every construct.
    pub fn subset(&self, tier: Option<&str>, constructs: &[String]) -> Result<Subset, UnknownName> {
        if tier.is_none() && constructs.is_empty() {
            return Ok(Subset::default());
        }
        let listed = constructs.iter().map(|name| self.construct(name));
        let mut allowed = listed.collect::<Result<Vec<_>, _>>()?;
        if let Some(tier) = tier {
            let last = position_of("tier", tier, self.tiers.iter().map(|(name, _)| *name))?;
            allowed.extend(self.tiers[..=last].iter().flat_map(|(_, added)| added.iter()));
        }
        let left_out = self.constructs.iter().filter(|name| !allowed.contains(name));
        Ok(Subset { left_out: left_out.copied().collect() })
    }
}
