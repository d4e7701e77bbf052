//! `assignment.toml` as it is written, before any name in it has been looked up.

use serde::Deserialize;
use toml::Spanned;

use super::complaints::explained;
use crate::grade::adapters::command;
use crate::grade::adapters::{ocaml, racket};
use crate::grade::answer::Errors;
use crate::grade::sandbox::Quota;
use crate::source::{Diagnostic, Span};

/// The version of the format that is read.
const VERSION: i64 = 1;

pub type Names = Vec<Spanned<String>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    #[allow(dead_code, reason = "it is checked before the rest is read")]
    version: i64,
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
    pub file: Option<String>,
    pub adapter: Option<Spanned<AdapterName>>,
    pub ocaml: Option<Spanned<ocaml::Settings>>,
    pub racket: Option<Spanned<racket::Settings>>,
    pub command: Option<Spanned<command::Settings>>,
    #[serde(default)]
    pub limits: Quota,
    #[serde(default, rename = "group")]
    pub groups: Vec<Group>,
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
    pub inline: Vec<Case>,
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

impl File {
    /// The version is looked at first, since a newer file may have keys that are unknown here.
    pub fn parse(text: &str) -> Result<File, Diagnostic> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<i64>>,
        }

        let read = |cause| explained(&cause, text);
        match toml::from_str::<Versioned>(text).map_err(read)?.version {
            Some(version) if *version.get_ref() == VERSION => toml::from_str(text).map_err(read),
            Some(version) => Err(error_at(&version, "this version of the format is not known")
                .hint(format!("this Denota reads version {VERSION}; a newer one may read more"))),
            None => Err(error("assignment.toml does not say its version")
                .hint(format!("begin it with `version = {VERSION}`"))),
        }
    }
}
