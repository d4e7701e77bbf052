//! Oz: the kernel language, its abstract machine, and the practical language by translation.
//!
//! A text is [`read`] into phrases and [`translate`]d to the [`kernel`], which the [`machine`] and
//! the [`recursive`] evaluator run over the same [`store`] and [`library`].

mod compare;
mod domains;
mod error;
mod exceptions;
mod forms;
mod generate;
mod kernel;
mod library;
mod machine;
mod mistakes;
mod operators;
mod read;
mod recursive;
mod rules;
mod session;
mod spelling;
mod store;
mod syntax;
#[cfg(test)]
mod tests;
mod translate;
mod world;

use self::kernel::{Kernel, Printer, Spellings, Unit};
use self::read::Text;
use self::translate::{Compiler, Purpose};
use super::{
    Comparison, Engine, Exploration, Info, Language, Outcome, ParseOptions, Parsed, Program,
    Progress, Rng, RunOptions, Session, Subset, Verdict, Watcher,
};
use crate::limits::Limits;
use crate::source::{Diagnostic, LIMIT, Sources, Span};
use crate::tree::Tree;

pub const LANGUAGES: &[&dyn Language] = &[&Oz];

static INFO: Info = Info {
    name: "oz",
    extensions: &["oz"],
    notations: &["oz", "kernel"],
    rules: rules::RULES,
    mistakes: mistakes::MISTAKES,
    constructs: forms::CONSTRUCTS,
    tiers: forms::TIERS,
    topics: include_str!("topics.toml"),
    name_pools: &[&generate::NAMES],
};

struct Oz;

impl Language for Oz {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn parse(&self, sources: &mut Sources, file: Span, options: &ParseOptions) -> Parsed {
        Ok(Box::new(OzProgram::of(sources, &[(file, Purpose::Program)], options)?))
    }

    fn join(
        &self,
        sources: &mut Sources,
        definitions: Span,
        test_program: Span,
        options: &ParseOptions,
    ) -> Parsed {
        let texts = [(definitions, Purpose::Definitions), (test_program, Purpose::Program)];
        Ok(Box::new(OzProgram::of(sources, &texts, options)?))
    }

    fn tokens(&self, sources: &Sources, file: Span) -> Vec<Span> {
        let tokens = read::tokens(sources.text(file), file.start as usize);
        tokens.into_iter().map(|(_, span)| span).collect()
    }

    fn generate(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(rng, subset, false)
    }

    fn generate_varied(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(rng, subset, true)
    }

    fn simplest(&self, sort: &str) -> Vec<Tree> {
        match sort {
            forms::STATEMENT => vec![forms::SKIP.of([])],
            forms::EXPRESSION => {
                vec![forms::constant("0"), forms::constant("true"), forms::WILDCARD.of([])]
            }
            _ => Vec::new(),
        }
    }

    fn session(&self) -> Box<dyn Session> {
        Box::new(session::Prompt::default())
    }
}

struct OzProgram {
    texts: Vec<Text>,
    imported: Vec<Text>,
    kernel: Kernel,
    /// Those under which it was read.
    limits: Limits,
    /// What its errors are to say about `--keep-going`.
    hint: Option<&'static str>,
}

impl OzProgram {
    fn of(
        sources: &mut Sources,
        files: &[(Span, Purpose)],
        options: &ParseOptions,
    ) -> Result<Self, Diagnostic> {
        let mut compiler = Compiler::default();
        let texts =
            files.iter().map(|&(file, purpose)| compiler.add(sources, file, purpose, options));
        let texts: Vec<Text> = texts.collect::<Result<_, _>>()?;
        let hint = error::keep_going_hint(texts.iter().any(|text| text.units.len() > 1), options);
        let Compiler { kernel, imported, .. } = compiler;
        Ok(OzProgram { texts, imported, kernel, limits: options.limits.clone(), hint })
    }

    fn with_hint(&self, mut outcome: Outcome) -> Outcome {
        let is_skippable = |it: &Diagnostic| it.is_error() && it.kind != LIMIT;
        if let Some(error) = outcome.diagnostics.pop_if(|last| is_skippable(last)) {
            outcome.diagnostics.push(error.maybe_hint(self.hint));
        }
        outcome
    }

    /// The outcome of a program that must not start, since it uses an undeclared identifier.
    fn refusal(&self) -> Option<Outcome> {
        let error =
            self.kernel.units.iter().find_map(Unit::error).filter(|_| !self.kernel.keep_going)?;
        Some(Outcome::failure(error.clone()))
    }
}

impl Program for OzProgram {
    fn run(&self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome {
        let usual = Engine::Iterative;
        let engine = if options.schedule.is_some() { usual } else { options.engine_or(usual) };
        self.with_hint(self.refusal().unwrap_or_else(|| {
            match engine {
                Engine::Recursive => {
                    recursive::run(&self.kernel, &options.limits, options.seed, watcher)
                        .map_or_else(Outcome::failure, |(outcome, _)| outcome)
                }
                Engine::Iterative | Engine::Compiled => {
                    machine::run_with(&self.kernel, options, watcher)
                }
            }
        }))
    }

    fn explore(&self, options: &RunOptions, progress: &mut dyn FnMut(Progress)) -> Exploration {
        match self.refusal() {
            Some(outcome) => Exploration::of_one_run(self.with_hint(outcome)),
            None => machine::explore(&self.kernel, options, progress),
        }
    }

    fn check(&self, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison {
        match self.refusal() {
            Some(outcome) => {
                let finding =
                    format!("no engine ran: the program is refused ({})", outcome.summary());
                Comparison { outcome, verdict: Verdict::Incomplete(finding) }
            }
            None => compare::check(&self.kernel, limits, watcher),
        }
    }

    fn imported_trees(&self) -> Vec<Tree> {
        let (symbols, library) = (&self.kernel.tables.symbols, &self.kernel.library_names);
        let trees = self.imported.iter().flat_map(|text| {
            let units = text.units.iter().flatten();
            units.map(|unit| forms::unit_tree(unit, true, &text.syntax, symbols, library))
        });
        trees.collect()
    }

    fn tree(&self, notation: &str) -> Result<Tree, Diagnostic> {
        if notation == "kernel" {
            self.kernel.admit_printing(&self.limits)?;
            return Printer::new(&self.kernel, &Spellings::of(&self.kernel)).program();
        }
        let (symbols, library) = (&self.kernel.tables.symbols, &self.kernel.library_names);
        let mut units = Vec::new();
        for text in &self.texts {
            for unit in &text.units {
                let unit = unit.as_ref().map_err(Diagnostic::clone)?;
                units.push(forms::unit_tree(
                    unit,
                    units.is_empty(),
                    &text.syntax,
                    symbols,
                    library,
                ));
            }
        }
        Ok(forms::program(units))
    }
}
