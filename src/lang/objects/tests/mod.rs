//! Tests that need more of the object languages than the command line shows.

mod chains;
mod collection;
mod pictures;
mod prompts;
mod texts;

use super::classc::ClassC;
use super::eopl::{Eopl, Second, Third};
use super::obliq::Obliq;
use crate::lang::{Language, by_name};

type Eopl2 = Eopl<Second>;
type Eopl3 = Eopl<Third>;

fn language(name: &str) -> &'static dyn Language {
    by_name(name).unwrap()
}
