//! `assignment.toml` as it is written, before any name in it has been looked up.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, de};
use toml::Spanned;

use super::complaints::explained;
use super::own;
use crate::grade::adapters::command;
use crate::grade::adapters::{ocaml, racket};
use crate::grade::answer::Errors;
use crate::grade::sandbox::Quota;
use crate::source::{Diagnostic, Span};

/// The newest version of the format.
pub const VERSION: i64 = 2;

pub type Names = Vec<Spanned<String>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub version: i64,
    pub title: String,
    pub language: Spanned<String>,
    pub kind: Kind,
    #[serde(default)]
    pub seed: u64,
    #[serde(default)]
    pub unspecified: Names,
    #[serde(default)]
    pub adopt: Names,
    #[serde(default)]
    pub unspecified_errors: Vec<String>,
    #[serde(default)]
    pub errors: Errors,
    pub tier: Option<Spanned<String>>,
    #[serde(default)]
    pub constructs: Names,
    #[serde(default)]
    pub without: Names,
    #[serde(default)]
    pub optional: Names,
    #[serde(default)]
    pub require: Names,
    #[serde(default)]
    pub forbid: Names,
    #[serde(default)]
    pub examples: Names,
    #[serde(default)]
    pub frames: Names,
    pub known_mistakes: Option<Spanned<bool>>,
    pub every_schedule: Option<Spanned<bool>>,
    pub file: Option<String>,
    pub adapter: Option<Spanned<AdapterName>>,
    pub host_version: Option<Spanned<String>>,
    pub ocaml: Option<Spanned<ocaml::Settings>>,
    pub racket: Option<Spanned<racket::Settings>>,
    pub command: Option<Spanned<command::Settings>>,
    #[serde(default)]
    pub limits: Quota,
    #[serde(default, rename = "group")]
    pub groups: Vec<Group>,
    pub total: Option<Spanned<f64>>,
    pub random: Option<Spanned<u16>>,
    #[serde(default)]
    pub cases: Names,
    #[serde(default)]
    pub hidden_cases: Names,
    #[serde(default, rename = "case")]
    pub inline: Vec<Spanned<Case>>,
    #[serde(default)]
    pub topics: BTreeMap<Spanned<String>, Topic>,
}

/// An entry of `[topics]`, which may also be written as its weight alone.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, remote = "Self")]
pub struct Topic {
    pub weight: Option<f64>,
    pub hidden: bool,
    pub cases: Names,
}

impl<'de> Deserialize<'de> for Topic {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct WeightOrTable;

        impl<'de> de::Visitor<'de> for WeightOrTable {
            type Value = Topic;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("a weight, or a table with `weight`, `hidden` and `cases`")
            }

            fn visit_i64<E: de::Error>(self, weight: i64) -> Result<Topic, E> {
                self.visit_f64(weight as f64)
            }

            fn visit_f64<E: de::Error>(self, weight: f64) -> Result<Topic, E> {
                Ok(Topic { weight: Some(weight), ..Topic::default() })
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Topic, A::Error> {
                Topic::deserialize(de::value::MapAccessDeserializer::new(table))
            }
        }

        from.deserialize_any(WeightOrTable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Interpreter,
    Program,
    Tests,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AdapterName {
    Ocaml,
    Racket,
    Command,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: Spanned<String>,
    pub weight: Spanned<f64>,
    #[serde(default)]
    pub hidden: bool,
    #[serde(default)]
    pub all_or_nothing: bool,
    #[serde(default)]
    pub cases: Names,
    #[serde(default, rename = "case")]
    pub inline: Vec<Spanned<Case>>,
    pub witnesses: Option<Spanned<Witnesses>>,
    pub random: Option<Spanned<u16>>,
    pub seed: Option<u64>,
    pub tier: Option<Spanned<String>>,
    #[serde(default)]
    pub constructs: Names,
    #[serde(default)]
    pub without: Names,
    #[serde(default)]
    pub require: Names,
    #[serde(default)]
    pub forbid: Names,
    pub every_schedule: Option<Spanned<bool>>,
    pub measure: Option<Spanned<Measure>>,
    #[serde(default)]
    pub mistakes: Names,
    pub at_least: Option<Spanned<u16>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub program: String,
    /// The extension that a file with this program would have.
    pub notation: Option<String>,
    pub expect: Option<String>,
    pub topic: Option<String>,
    #[serde(default)]
    pub hidden: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected `true`, `false` or a list of mistakes")]
pub enum Witnesses {
    All(bool),
    Of(Vec<String>),
}

/// What a group of a tests assignment counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    Answers,
    Mistakes,
}

pub fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("assignment", message)
}

pub fn error_at<T>(place: &Spanned<T>, message: impl ToString) -> Diagnostic {
    error(message.to_string()).at(Span::new(place.span().start, place.span().end))
}

/// The version that a file states, if any. It is looked at first, since a newer file may have keys
/// that are unknown here.
pub fn version(text: &str, newest: i64) -> Result<Option<i64>, Diagnostic> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<Spanned<i64>>,
    }

    let read: Versioned = toml::from_str(text).map_err(|cause| explained(&cause, text))?;
    match read.version {
        Some(version) if !(1..=newest).contains(version.get_ref()) => {
            Err(error_at(&version, "this version of the format is not known").hint(format!(
                "this Denota reads up to version {newest}; a newer one may read more"
            )))
        }
        version => Ok(version.map(Spanned::into_inner)),
    }
}

impl File {
    pub fn parse(text: &str) -> Result<File, Diagnostic> {
        if version(text, VERSION)?.is_none() {
            return Err(error("assignment.toml does not say its version")
                .hint(format!("begin it with `version = {VERSION}`")));
        }
        let mut table = toml::de::DeTable::parse(text).map_err(|cause| explained(&cause, text))?;
        let keys = table.get_mut();
        // For a course's own language, a host's table has other keys, which the host reads.
        if keys.get("language").and_then(|it| it.get_ref().as_str()) == Some(own::LANGUAGE) {
            own::HOSTS.iter().for_each(|host| drop(keys.remove(host.name())));
        }
        File::deserialize(toml::de::Deserializer::from(table))
            .map_err(|cause| explained(&cause, text))
    }

    /// Version 1 marks an interpreter by groups of programs, as programs and tests are marked.
    pub fn has_topics(&self) -> bool {
        self.kind == Kind::Interpreter && self.version > 1
    }
}
