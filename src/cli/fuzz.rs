//! `denota fuzz`.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::input::LimitArgs;
use super::{Done, Exit, Failure, terminal};
use crate::check::{Report, Search};
use crate::lang;

/// Compare the engines on random programs, or find a program that shows a known mistake
///
/// If a program shows a difference, Denota makes the program as small as possible, prints it, and
/// exits with 4.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota fuzz --lang pisa --count 100000
  denota fuzz --lang pisa --mistake dynamic-scope --tier functional > example.ml")]
pub struct Args {
    /// The language: pisa, eopl, eopl3, classc, obliq or oz
    #[arg(long, value_name = "L", default_value = "pisa")]
    lang: String,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    count: u64,
    /// The same seed gives the same programs [default: a new seed, which is printed]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Find a program that prints a different result under this known mistake; may be repeated
    #[arg(long, value_name = "NAME")]
    mistake: Vec<String>,
    /// Use only the constructs of this stage (Pisa: functional, imperative, procedures, objects)
    #[arg(long)]
    tier: Option<String>,
    /// Use only these constructs, and the constructs of --tier
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    constructs: Vec<String>,
    /// Also write each program that was tried into this folder
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Print the counts and the counterexample as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    pub fn run(self) -> Done {
        let language = lang::by_name(&self.lang)?;
        let search = Search {
            language,
            // Short enough to retype, and exact in any reader of JSON.
            seed: self.seed.unwrap_or_else(|| RandomState::new().hash_one(0) % 1_000_000_000),
            count: self.count,
            subset: language.info().subset(self.tier.as_deref(), &self.constructs)?,
            mistakes: language.info().mistake_set(&self.mistake)?,
            limits: self.limits.limits(Some(Search::STEPS)),
        };
        terminal::tell(format_args!("seed {}", search.seed));
        let bar = terminal::progress_bar(self.count, "programs");
        let report = search.run(|programs| bar.set_position(programs));
        bar.finish_and_clear();
        if let Some(folder) = &self.save {
            save(&search, report.programs, folder).map_err(|cause| {
                Failure::usage(format!("cannot write in {}: {cause}", folder.display()))
            })?;
        }
        if self.json {
            terminal::print_json(&report_json(&search, &report))?;
        } else {
            print_report(&search, &report)?;
        }
        Ok(if report.counterexample.is_some() { Exit::Disagreement } else { Exit::Success })
    }
}

fn save(search: &Search, programs: u64, folder: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let extension = search.language.info().extensions[0];
    (0..programs).try_for_each(|index| {
        let name = format!("{}-{index:06}.{extension}", search.seed);
        std::fs::write(folder.join(name), search.program(index).pretty())
    })
}

/// With a counterexample, standard output holds that alone, so that it can be saved and run.
fn print_report(search: &Search, report: &Report) -> Result<(), Failure> {
    let counts = format!(
        "{} programs: {} ended in an error, {} reached a limit",
        report.programs,
        report.errors(),
        report.inconclusive
    );
    if let Some(found) = &report.counterexample {
        terminal::tell(counts);
        terminal::tell(format_args!(
            "on this program of {} nodes, {}:",
            found.tree.nodes(),
            found.difference
        ));
        return terminal::print(found.tree.pretty());
    }
    let coverage = match &report.uncovered_rules[..] {
        [] => "every rule was reached".to_owned(),
        rules => format!("rules not reached: {}", rules.join(", ")),
    };
    let verdict = if report.programs == report.inconclusive {
        "nothing was compared"
    } else if search.mistakes.is_empty() {
        "the engines agree"
    } else {
        "no program showed the mistake"
    };
    terminal::print_lines([counts, coverage, format!("{verdict} (seed {})", search.seed)])
}

fn report_json(search: &Search, report: &Report) -> Value {
    let counterexample = report.counterexample.as_ref().map(|found| {
        json!({
            "program": found.tree.pretty(),
            "ext": search.language.info().extensions[0],
            "nodes": found.tree.nodes(),
            "difference": found.difference,
        })
    });
    json!({
        "seed": search.seed,
        "programs": report.programs,
        "inconclusive": report.inconclusive,
        "errors": report.errors(),
        "error_kinds": report.error_kinds,
        "uncovered_rules": report.uncovered_rules,
        "counterexample": counterexample,
    })
}
