//! The command line's contract: exit codes, JSON, encodings and limits.

mod support;

use support::{Run, denota, denota_reading};

const ENGINES: [&str; 3] = ["recursive", "iterative", "compiled"];

fn pisa(text: impl AsRef<[u8]>, args: &[&str]) -> Run {
    denota_reading(text, &[args, &["-", "--lang", "pisa"]].concat())
}

#[test]
fn wrong_usage_exits_with_2_and_suggests() {
    let run = denota(&["run", "examples/pisa/scope.pisa", "--mistake", "dynamic-scop"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("did you mean `dynamic-scope`?"), "{run:?}");
    assert_eq!(denota(&["run", "no-such-file.pisa"]).code, 2);
    assert_eq!(denota(&["run", "Cargo.toml"]).code, 2);
}

#[test]
fn run_says_when_it_uses_another_engine_than_the_one_asked_for() {
    let notes = |flags: &str| {
        pisa("1", &[&["run"], &flags.split(' ').collect::<Vec<_>>()[..]].concat()).stderr
    };
    assert!(
        notes("--engine recursive --mistake dynamic-scope").contains("on the iterative engine")
    );
    assert!(notes("--engine compiled --max-steps 9").contains("on the recursive engine"));
    assert_eq!(notes("--engine iterative --mistake dynamic-scope"), "");
    assert_eq!(denota(&["run", "examples/oz/scope.oz", "--engine", "compiled"]).code, 2);
}

#[test]
fn check_says_what_it_could_not_compare() {
    assert!(pisa("1 + true", &["check"]).stdout.contains("leaves no store or heap"));
    let threads = denota(&["check", "examples/oz/streams.oz"]);
    assert!(
        threads.code == 0 && threads.stdout.contains("only the iterative engine"),
        "{threads:?}"
    );
}

#[test]
fn fmt_keeps_the_comments_of_a_readable_program_where_they_were() {
    let text = "// A counter.

// The class.
class c {
  var n = 0; // so far
  proc up() {
    // one more
    n := !n + 1;
    // done
  }
} // c

const o = new c();
// Twice.
o.up();
o.up();
";
    let run = pisa(text, &["fmt", "--to", "pisa"]);
    assert_eq!((&*run.stdout, &*run.stderr), (text, ""));
    let inside = pisa("const k = 1 + // two\n 2; skip; // nothing", &["fmt", "--to", "pisa"]);
    assert_eq!(inside.stdout, "// two\nconst k = 1 + 2;\n// nothing\n");
}

#[test]
fn fmt_warns_of_the_comments_that_it_leaves_out() {
    for (language, text, comment) in [
        ("pisa", "Den \"(* x *)\";;", "(* c *)"),
        ("pisa", "1", "// c"),
        ("eopl", "1", "% c"),
        ("classc", "(num 1)", "; c"),
        ("obliq", "\"(* x *)\"", "(* c *)"),
        ("oz", "declare proc {P ?X} X = '% x' end", "/* c */"),
    ] {
        let notation: &[&str] = if language == "pisa" { &["--to", "ml"] } else { &[] };
        let fmt = |text: &str| {
            denota_reading(text, &[&["fmt", "-", "--lang", language], notation].concat())
        };
        assert_eq!(fmt(text).stderr, "", "{text}");
        let run = fmt(&format!("{comment}\n{text}"));
        assert!(run.code == 0 && run.stderr.contains("leaves out 1 line of comments"), "{run:?}");
    }
}

#[test]
fn every_encoding_gives_the_clean_files_result() {
    for bytes in ways_to_save("(* perché *)\nLet(\"x\",\u{a0}Eint 1,\n\tDen \"x\");;") {
        assert_eq!(pisa(&bytes, &["run"]).stdout, "Int 1\n", "{bytes:?}");
    }
}

#[test]
fn the_prompt_reads_every_encoding_from_a_pipe() {
    for bytes in ways_to_save("\nvar n = 1; // perché\n:store\n!n +\n2\n") {
        let run = denota_reading(&bytes, &["repl"]);
        let expected = "n = Int 1\nstore\n  loc 0  Int 1\nInt 3\n";
        assert_eq!((&*run.stdout, &*run.stderr), (expected, ""), "{bytes:?}");
    }
}

fn ways_to_save(clean: &str) -> [Vec<u8>; 7] {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()
    };
    [
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.chars().map(|letter| letter as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

#[test]
fn a_counterexample_is_small_and_runs() {
    let search = ["fuzz", "--lang", "pisa", "--mistake", "dynamic-scope", "--seed", "1", "--json"];
    let run = denota(&search);
    let found = &run.json()["counterexample"];
    assert_eq!((run.code, found["ext"].as_str()), (4, Some("ml")));
    assert!(found["nodes"].as_u64().unwrap() <= 25, "{found}");
    let program = found["program"].as_str().unwrap();
    let result = |args: &[&str]| pisa(program, args).json();
    let [right, wrong] =
        [&["run", "--json"][..], &["run", "--json", "--mistake", "dynamic-scope"]].map(result);
    assert_ne!(right, wrong);
    assert_eq!([&right["status"], &wrong["status"]], ["ok", "ok"], "two results show it best");
}

#[test]
fn a_seed_gives_the_same_report_on_any_number_of_threads() {
    let report = |threads| {
        let mut command = support::command();
        command
            .args(["fuzz", "--count", "200", "--seed", "7", "--json"])
            .env("RAYON_NUM_THREADS", threads);
        Run::from(command.output().unwrap()).json()
    };
    assert_eq!(report("1"), report("3"));
}

#[test]
fn explain_names_the_mistake_behind_an_answer() {
    let explain = |answer| {
        let run = denota(&["explain", "examples/pisa/scope.pisa", "--answer", answer]);
        assert!(run.stdout.contains("Int 11"), "{run:?}");
        run.stdout
    };
    assert!(explain("110").contains("dynamic-scope"));
    assert!(!explain("12345").contains("dynamic-scope"));
}

#[test]
fn pisa_programs_just_below_the_limits_give_their_results() {
    let nested = format!("{}Eint 1{};;", "Minus(".repeat(9_998), ")".repeat(9_998));
    let sequence = format!("var n = 0; {}", "n := !n + 1;".repeat(50_000));
    let depth = 100_000;
    let deep =
        format!("fun down(n) = if iszero(n) then 0 else 1 + down(n - 1); down({depth}) == {depth}");
    let chain = format!(
        "fun wrap(n, f) = if iszero(n) then f else wrap(n - 1, fun() => f()); wrap({depth}, fun() => 1)"
    );
    for (text, result) in
        [(&*nested, "Int 1"), (&sequence, "n = Int 50000"), (&deep, "Bool true"), (&chain, "<fun>")]
    {
        for engine in ENGINES {
            assert_eq!(
                pisa(text, &["run", "--engine", engine]).stdout.trim_end(),
                result,
                "{engine}"
            );
        }
    }
    assert_eq!(pisa(&nested, &["fmt", "--to", "pisa"]).code, 0);
}

#[test]
fn pisa_programs_above_a_limit_exit_with_3_and_name_its_flag() {
    let parentheses = |inside| format!("{}{inside}{}", "(".repeat(500_000), ")".repeat(500_000));
    let doubled = |start, step: &str| format!("let t = {start};; {} t;;", step.repeat(60));
    let cases: [(&str, &[&str], &str); 8] = [
        (&parentheses("1"), &[], "--max-nesting"),
        (&parentheses("Eint 1"), &[], "--max-nesting"),
        ("fun f() = 1 + f(); f()", &["--max-depth", "5000"], "--max-depth"),
        ("class c { const o = new c(); } new c()", &["--max-depth", "5000"], "--max-depth"),
        ("while true {}", &["--max-steps", "1000"], "--max-steps"),
        (
            "class c(n) { const m = n; } var v = new c(0); while true { v := new c(!v) }",
            &["--max-memory", "8"],
            "--max-memory",
        ),
        (&doubled("[Eint 1]", "let t = t @ t;;"), &["--max-memory", "8"], "--max-memory"),
        ("1 + 1", &["--max-source-bytes", "3"], "--max-source-bytes"),
    ];
    for (text, flags, named) in cases {
        for engine in ENGINES {
            let run = pisa(text, &[&["run", "--engine", engine], flags].concat());
            assert!(run.code == 3 && run.stderr.contains(named), "{named} {engine}: {}", run.code);
        }
    }
    assert_eq!(pisa(doubled("Eint 1", "let t = Sum(t, t);;"), &["fmt", "--to", "pisa"]).code, 3);
}

#[test]
fn every_commands_help_has_an_example_of_it() {
    let help = denota(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.filter(|line| !line.starts_with("   "));
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = names.take_while(|name| *name != "help").collect();
    assert!(names.len() >= 15, "{help}");
    for name in names {
        let help = denota(&[name, "--help"]).stdout;
        let examples = help.split_once("\nExample").unwrap_or_default().1;
        assert!(examples.contains(&format!("denota {name}")), "{help}");
    }
}

#[test]
fn bash_completes_commands_and_names() {
    if !support::installed("bash") {
        return;
    }
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, denota(&["completions", "bash"]).stdout).unwrap();
    let complete = r#"source "$0"; COMP_WORDS=(denota "$@"); COMP_CWORD=$#
        _denota denota "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"; echo "${COMPREPLY[@]}""#;
    for (typed, completed) in [
        ("gr", "grade"),
        ("run --lang ob", "obliq"),
        ("trace --mistake stale-store-wh", "stale-store-while"),
        ("init --template oz", "oz-program"),
    ] {
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", complete]).arg(script.path()).args(typed.split(' '));
        assert_eq!(Run::from(bash.output().unwrap()).stdout.trim_end(), completed);
    }
}
