//! How soon the random search finds each mistake, and how small the program is after shrinking.
//!
//! `cargo bench --bench mistakes -- pisa oz` keeps to some languages. Each mistake gets a line on
//! standard error, and each language a row of the summary on standard output.

use std::error::Error;
use std::process::Command;

use serde_json::Value;

type Outcome<T> = Result<T, Box<dyn Error>>;

const SEEDS: u64 = 5;
const LANGUAGES: [&str; 6] = ["pisa", "eopl", "eopl3", "classc", "obliq", "oz"];

/// What one search came to.
struct Found {
    programs: u64,
    nodes: u64,
    /// Both the right and the mistaken run end in an error.
    has_two_errors: bool,
}

fn main() -> Outcome<()> {
    let asked: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    println!(
        "| Language | Mistakes | Programs, median | most | Nodes, median | most | Two errors |"
    );
    println!("|---|---|---|---|---|---|---|");
    for language in
        LANGUAGES.iter().filter(|name| asked.is_empty() || asked.iter().any(|arg| arg == *name))
    {
        let (mistakes, mut all) = (denota(&["mistakes", "--lang", language])?, Vec::new());
        let mistakes = mistakes.as_array().ok_or("the mistakes are no list")?;
        for mistake in mistakes {
            let name = mistake["name"].as_str().ok_or("a mistake has no name")?;
            let found: Vec<_> =
                (1..=SEEDS).map(|seed| search(language, name, seed)).collect::<Outcome<_>>()?;
            eprintln!("{language} {name}: {}", summary(&found));
            all.extend(found);
        }
        println!("| `{language}` | {} | {} |", mistakes.len(), summary(&all));
    }
    Ok(())
}

fn search(language: &str, mistake: &str, seed: u64) -> Outcome<Found> {
    let flags = format!("fuzz --lang {language} --mistake {mistake} --count 5000 --seed {seed}");
    let report = denota(&flags.split(' ').collect::<Vec<_>>())?;
    let found = &report["counterexample"];
    let difference = found["difference"].as_str().unwrap_or_default();
    Ok(Found {
        programs: report["programs"].as_u64().ok_or("the report has no count")?,
        nodes: found["nodes"].as_u64().ok_or(format!("seed {seed} does not find {mistake}"))?,
        has_two_errors: difference.matches("error: ").count() == 2,
    })
}

fn summary(found: &[Found]) -> String {
    let median_and_most = |measure: fn(&Found) -> u64| {
        let mut sorted: Vec<u64> = found.iter().map(measure).collect();
        sorted.sort_unstable();
        format!("{} | {}", sorted[sorted.len() / 2], sorted[sorted.len() - 1])
    };
    let errors = found.iter().filter(|it| it.has_two_errors).count();
    let (programs, nodes) = (median_and_most(|it| it.programs), median_and_most(|it| it.nodes));
    format!("{programs} | {nodes} | {errors} of {}", found.len())
}

fn denota(args: &[&str]) -> Outcome<Value> {
    let output = Command::new(env!("CARGO_BIN_EXE_denota")).args(args).arg("--json").output()?;
    Ok(serde_json::from_slice(&output.stdout)?)
}
