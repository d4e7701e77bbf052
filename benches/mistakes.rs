//! How soon the random search finds each mistake, and how small the program is after shrinking.
//!
//! `cargo bench --bench mistakes -- pisa oz` keeps to some languages.

use std::error::Error;
use std::process::Command;

use serde_json::Value;

const SEEDS: usize = 9;
const LANGUAGES: [&str; 6] = ["pisa", "eopl", "eopl3", "classc", "obliq", "oz"];

fn main() -> Result<(), Box<dyn Error>> {
    let asked: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    for language in
        LANGUAGES.iter().filter(|name| asked.is_empty() || asked.iter().any(|arg| arg == *name))
    {
        println!(
            "\n| `{language}` | Programs, median | Programs, most | Nodes, median |\n|---|---|---|---|"
        );
        for mistake in denota(&["mistakes", "--lang", language])?.as_array().into_iter().flatten() {
            row(language, mistake["name"].as_str().ok_or("a mistake has no name")?)?;
        }
    }
    Ok(())
}

fn row(language: &str, mistake: &str) -> Result<(), Box<dyn Error>> {
    let (mut programs, mut nodes) = (Vec::new(), Vec::new());
    for seed in (1..=SEEDS).map(|seed| seed.to_string()) {
        let report = denota(&[
            "fuzz",
            "--lang",
            language,
            "--mistake",
            mistake,
            "--count",
            "5000",
            "--seed",
            &seed,
        ])?;
        programs.extend(report["programs"].as_u64());
        nodes.push(
            report["counterexample"]["nodes"]
                .as_u64()
                .ok_or(format!("seed {seed} does not find {mistake}"))?,
        );
    }
    programs.sort_unstable();
    nodes.sort_unstable();
    println!(
        "| `{mistake}` | {} | {} | {} |",
        programs[SEEDS / 2],
        programs[SEEDS - 1],
        nodes[SEEDS / 2]
    );
    Ok(())
}

fn denota(args: &[&str]) -> Result<Value, Box<dyn Error>> {
    let output = Command::new(env!("CARGO_BIN_EXE_denota")).args(args).arg("--json").output()?;
    Ok(serde_json::from_slice(&output.stdout)?)
}
