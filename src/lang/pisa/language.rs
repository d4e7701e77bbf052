//! Pisa as one of the languages that the commands know.

use std::collections::BTreeSet;

use super::generate::{self, NAME_POOLS};
use super::mistakes::MISTAKES;
use super::notation::Notation;
use super::notation::ml::forms;
use super::run::program::Loaded;
use super::run::session::Prompt;
use super::syntax::{CONSTRUCTS, RULES};
use crate::lang::{Engine, Info, Language, ParseOptions, Parsed, Rng, Session, Subset};
use crate::source::{Sources, Span};
use crate::tree::Tree;

pub static LANGUAGES: &[&dyn Language] = &[&Pisa];

static INFO: Info = Info {
    name: "pisa",
    extensions: &["ml", "pisa"],
    notations: &["ml", "pisa"],
    rules: RULES,
    mistakes: MISTAKES,
    constructs: CONSTRUCTS,
    tiers: &[
        ("functional", CONSTRUCTS.split_at(19).0),
        ("imperative", &["Val", "Newloc", "Assign", "Cifthenelse", "While", "Block"]),
        ("procedures", &["Proc", "Call"]),
        ("objects", &["Class", "New", "Field", "This"]),
    ],
    topics: include_str!("topics.toml"),
    name_pools: NAME_POOLS,
};

pub struct Pisa;

impl Language for Pisa {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn parse(&self, sources: &mut Sources, file: Span, options: &ParseOptions) -> Parsed {
        Ok(Box::new(Loaded::read(sources, file, &options.limits)?))
    }

    fn join(
        &self,
        sources: &mut Sources,
        definitions: Span,
        test_program: Span,
        options: &ParseOptions,
    ) -> Parsed {
        Ok(Box::new(Loaded::join(sources, definitions, test_program, &options.limits)?))
    }

    fn tokens(&self, sources: &Sources, file: Span) -> Vec<Span> {
        Notation::of(sources, file).tokens(sources, file)
    }

    fn generate(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(rng, subset)
    }

    fn generate_varied(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        generate::varied(rng, subset)
    }

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Recursive, Engine::Iterative, Engine::Compiled]
    }

    fn compared_after_an_error(&self) -> &'static str {
        "the output and the messages, since a failed phrase leaves no store or heap"
    }

    fn simplest(&self, sort: &str) -> Vec<Tree> {
        match sort {
            "exp" => vec![forms::int(0), forms::int(1), forms::bool(false), forms::bool(true)],
            _ => Vec::new(),
        }
    }

    fn constructs(&self, program: &Tree) -> BTreeSet<&'static str> {
        let is_not_unary = |tree: &Tree| match (tree.form().map(|it| it.construct), tree.children())
        {
            (Some("Fun" | "Proc"), [list, _]) | (Some("Appl" | "Call"), [_, list]) => {
                list.children().len() != 1
            }
            _ => false,
        };
        let mut constructs = program.constructs();
        constructs.extend(program.descendants().any(is_not_unary).then_some("several-parameters"));
        constructs
    }

    fn session(&self) -> Box<dyn Session> {
        Box::new(Prompt::new())
    }
}
