//! Times Denota beside its peers, checks that they print the same, and prints Markdown tables.
//!
//! `cargo bench --bench peers -- pisa oz` runs only some parts. The peers are `ocamlopt`,
//! `ocaml`, `lua5.4`, `racket` and `python3`; GNU `time` measures processor time and memory.

mod measure;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use measure::{Measured, Outcome, best_of, geometric_mean, succeeds};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const RUNS: usize = 3;
const PISA_ENGINES: [&str; 3] = ["recursive", "iterative", "compiled"];

/// Measures and prints, in a scratch folder.
type Part = fn(&Path) -> Outcome<()>;
/// Gives a program of some size.
type Family = fn(usize) -> String;

fn main() -> Outcome<()> {
    let asked: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let parts: [(&str, Part); 6] = [
        ("pisa", pisa),
        ("eopl", eopl),
        ("oz", oz),
        ("start", start),
        ("growth", growth),
        ("opinion", opinion),
    ];
    for (_, part) in
        parts.iter().filter(|(name, _)| asked.is_empty() || asked.iter().any(|arg| arg == name))
    {
        part(tempfile::tempdir()?.path())?;
    }
    Ok(())
}

fn denota(file: &Path, engine: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
    command.arg("run").arg(file).args(["--engine", engine]);
    command
}

fn programs(language: &str, extension: &str) -> Outcome<Vec<PathBuf>> {
    let entries = Path::new(ROOT).join("benches/programs").join(language).read_dir()?;
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.sort();
    Ok(files)
}

/// A row for each program, with the peer's time and each engine's, and the mean of the ratios.
fn compare(
    peer: &str,
    engines: &[&str],
    files: &[PathBuf],
    peer_for: impl Fn(&Path) -> Outcome<Command>,
) -> Outcome<()> {
    println!(
        "\n| Program | {peer} | {} |\n|---|---|{}",
        engines.join(" | "),
        "---|".repeat(engines.len())
    );
    let mut ratios = vec![Vec::new(); engines.len()];
    for file in files {
        let mut commands = vec![peer_for(file)?];
        commands.extend(engines.iter().map(|engine| denota(file, engine)));
        let measured = best_of(RUNS, &commands)?;
        let theirs = &measured[0];
        let mut row =
            format!("| `{}` | {theirs} |", file.file_name().unwrap_or_default().display());
        for (ours, ratios) in measured[1..].iter().zip(&mut ratios) {
            if ours.output.trim_end() != theirs.output.trim_end().trim_end_matches("\n--") {
                return Err(format!(
                    "{}: {} against {}",
                    file.display(),
                    ours.output,
                    theirs.output
                )
                .into());
            }
            ratios.push(theirs.seconds / ours.seconds);
            row += &format!(" {ours} |");
        }
        println!("{row}");
    }
    let means: Vec<_> =
        ratios.iter().map(|ratios| format!("{:.2}", geometric_mean(ratios))).collect();
    println!("| times as fast, geometric mean | | {} |", means.join(" | "));
    Ok(())
}

/// The baseline's source with a run of each term appended.
fn baseline_with(terms: &[String]) -> Outcome<String> {
    let runs = terms.iter().map(|term| {
        let function =
            if term.lines().any(|line| line.starts_with("([")) { "run_prog" } else { "run_exp" };
        format!(";; {function} ({})\n", term.trim_end().trim_end_matches(";;"))
    });
    Ok(fs::read_to_string(Path::new(ROOT).join("benches/programs/baseline.ml"))?
        + &runs.collect::<String>())
}

fn pisa(scratch: &Path) -> Outcome<()> {
    let files = programs("pisa", "ml")?;
    compare("`ocamlopt` baseline", &PISA_ENGINES, &files, |file| {
        fs::write(scratch.join("peer.ml"), baseline_with(&[fs::read_to_string(file)?])?)?;
        succeeds(
            Command::new("ocamlopt")
                .args(["-w", "-a", "peer.ml", "-o", "peer"])
                .current_dir(scratch),
        )?;
        Ok(Command::new(scratch.join("peer")))
    })?;
    let translated: Vec<_> =
        files.into_iter().filter(|it| it.with_extension("lua").exists()).collect();
    compare("Lua 5.4", &["compiled"], &translated, |file| {
        let mut lua = Command::new("lua5.4");
        lua.arg(file.with_extension("lua"));
        Ok(lua)
    })
}

fn eopl(scratch: &Path) -> Outcome<()> {
    let interpreter = scratch.join("interpreter.rkt");
    fs::copy(Path::new(ROOT).join("templates/eopl-racket/solution/interpreter.rkt"), &interpreter)?;
    succeeds(Command::new("raco").arg("make").arg(&interpreter))?;
    compare("Racket, compiled", &["recursive", "iterative"], &programs("eopl", "eopl")?, |file| {
        let mut racket = Command::new("racket");
        racket.args(["-l", "racket/base", "-l", "racket/file", "-t"]).arg(&interpreter);
        racket
            .args([
                "-e",
                "(displayln (run (file->string (vector-ref (current-command-line-arguments) 0))))",
                "--",
            ])
            .arg(file);
        Ok(racket)
    })
}

fn oz(_scratch: &Path) -> Outcome<()> {
    compare("CPython", &["iterative"], &programs("oz", "oz")?, |file| {
        let mut python = Command::new("python3");
        python.arg(file.with_extension("py"));
        Ok(python)
    })
}

fn start(scratch: &Path) -> Outcome<()> {
    let file =
        |name: &str, text: &str| fs::write(scratch.join(name), text).map(|()| scratch.join(name));
    let (mut ocaml, mut racket) = (Command::new("ocaml"), Command::new("racket"));
    ocaml.arg(file("peer.ml", "print_int (1 + 2)")?);
    racket.arg(file("peer.rkt", "#lang racket/base\n(+ 1 2)")?);
    let commands = [
        ("Denota, Pisa", denota(&file("one.pisa", "1 + 2")?, "compiled")),
        ("Denota, EOPL", denota(&file("one.eopl", "+(1, 2)")?, "iterative")),
        ("Denota, Oz", denota(&file("one.oz", "{Show 1 + 2}")?, "iterative")),
        ("`ocaml`", ocaml),
        ("`racket`", racket),
    ];
    println!("\n| One line, in | Milliseconds |\n|---|---|");
    for (name, mut command) in commands {
        println!("| {name} | {:.1} |", 1000.0 * measure::quickest(20, &mut command)?);
    }
    Ok(())
}

fn growth(scratch: &Path) -> Outcome<()> {
    fn each(count: usize, item: impl Fn(usize) -> String) -> String {
        (0..count).map(item).collect()
    }
    let families: [(&str, Family); 5] = [
        ("commands", |n| format!("var n = 0; {}", "n := !n + 1;".repeat(n))),
        ("classes, each used", |n| {
            each(n, |i| format!("class c{i} {{ const k = {i}; }} const o{i} = new c{i}();\n"))
                + "o0.k"
        }),
        ("levels of inheritance", |n| {
            each(n, |i| format!("class c{} extends c{i} {{ var v{i} = {i}; }}\n", i + 1))
                + &format!("class c0 {{}} !new c{n}().v0")
        }),
        ("phrases", |n| format!("var n = 0; {}", "const k = 1; n := !n + k;".repeat(n / 2))),
        ("members", |n| {
            format!("class c {{ {} }} new c().m0", each(n, |i| format!("const m{i} = {i};\n")))
        }),
    ];
    println!("\n| Pisa | Size | {} |\n|---|---|---|---|---|", PISA_ENGINES.join(" | "));
    let file = scratch.join("grown.pisa");
    for (name, program) in families {
        for size in [10_000, 100_000] {
            fs::write(&file, program(size))?;
            let measured = best_of(RUNS, &PISA_ENGINES.map(|engine| denota(&file, engine)))?;
            let cells: Vec<_> = measured.iter().map(Measured::to_string).collect();
            println!("| {name} | {size} | {} |", cells.join(" | "));
        }
    }
    Ok(())
}

/// Compares Denota's results on random programs with the baseline's.
fn opinion(scratch: &Path) -> Outcome<()> {
    let mut fuzz = Command::new(env!("CARGO_BIN_EXE_denota"));
    succeeds(
        fuzz.args(["fuzz", "--lang", "pisa", "--count", "3000", "--seed", "1", "--save"])
            .arg(scratch.join("random")),
    )?;
    let (mut terms, mut results) = (Vec::new(), Vec::new());
    for file in scratch.join("random").read_dir()?.flatten().map(|entry| entry.path()) {
        let run = denota(&file, "recursive").args(["--json", "--max-steps", "50000"]).output()?;
        let run: serde_json::Value = serde_json::from_slice(&run.stdout)?;
        let lines = run["output"].as_array().into_iter().flatten().filter_map(|line| line.as_str());
        let text = fs::read_to_string(file)?;
        // The baseline runs one term, and no script.
        if run["status"] != "limit" && !text.starts_with("let ") {
            terms.push(text);
            results.push(run["error"]["kind"].as_str().map_or_else(
                || lines.flat_map(|line| [line, "\n"]).collect(),
                |kind| format!("!{kind}\n"),
            ));
        }
    }
    fs::write(scratch.join("peer.ml"), baseline_with(&terms)?)?;
    let theirs = succeeds(Command::new("ocaml").args(["-w", "-a"]).arg(scratch.join("peer.ml")))?;
    let agreeing =
        theirs.split("--\n").zip(&results).filter(|(theirs, ours)| theirs == ours).count();
    println!(
        "\nThe baseline gives Denota's result on {agreeing} of {} random programs.",
        terms.len()
    );
    if agreeing == terms.len() { Ok(()) } else { Err("the baseline disagrees".into()) }
}
