//! Each limit, in each language, on each command that takes a program. The flags are small, so
//! that a program passes its limit at once.

mod support;

use support::{Run, denota_reading};

/// Shows no step, so that a trace of a long run is quick.
const LATE: &str = "--from 900000000";
const RUNS: [&str; 3] = ["run --engine recursive", "run --engine iterative", "run"];

/// Programs of one language. `N` in a program stands for its size.
struct Programs {
    language: &'static str,
    /// Makes `N` nested calls.
    recursion: &'static str,
    /// Doubles an integer `N` times.
    growth: Option<&'static str>,
    /// Prints a value that has been doubled `N` times.
    doubling: Option<&'static str>,
    /// Keeps all that it allocates, and never ends.
    hoard: &'static str,
    /// What comes first, what opens a level, what is innermost, what closes one, what comes last.
    nest: [&'static str; 5],
}

const EOPL: Programs = Programs {
    language: "eopl",
    recursion: "letrec f(n) = if zero?(n) then 0 else +(1, (f -(n, 1))) in (f N)",
    growth: Some("letrec f(n, a) = if zero?(n) then a else (f -(n, 1) +(a, a)) in (f N 1)"),
    doubling: Some("letrec f(n, a) = if zero?(n) then a else (f -(n, 1) list(a, a)) in (f N 1)"),
    hoard: "letrec f(n) = if zero?(n) then 0 else list((f -(n, 1)), (f -(n, 1))) in (f 60)",
    nest: ["", "+(1, ", "0", ")", ""],
};

const LANGUAGES: [Programs; 6] = [
    EOPL,
    Programs { language: "eopl3", ..EOPL },
    Programs {
        language: "classc",
        recursion: "(call (fun 'f 'n (if-e (eq-e (var 'n) (num 0)) (num 0) \
            (call (var 'f) (arith - (var 'n) (num 1))))) (num N))",
        growth: Some(
            "(call (fun 'f 'n (if-e (eq-e (var 'n) (num 0)) (num 1) \
            (arith * (num 2) (call (var 'f) (arith - (var 'n) (num 1)))))) (num N))",
        ),
        doubling: Some(
            "(call (fun 'f 'n (if-e (eq-e (var 'n) (num 0)) (nul) \
            (letC 'a (call (var 'f) (arith - (var 'n) (num 1))) (pair-e (var 'a) (var 'a))))) \
            (num N))",
        ),
        hoard: "(call (fun 'f 'n (if-e (eq-e (var 'n) (num 0)) (nul) \
            (letC 'm (arith - (var 'n) (num 1)) \
            (pair-e (call (var 'f) (var 'm)) (call (var 'f) (var 'm)))))) (num 60))",
        nest: ["", "(arith + (num 1) ", "(num 0)", ")", ""],
    },
    Programs {
        language: "obliq",
        recursion: "letrec f(n) = if is(n, 0) then 0 else apply f(sub1(n)) end in apply f(N) end",
        growth: Some("var a = 1 in begin for i = 1 to N do set a := +(a a) end; a end end"),
        doubling: Some("var a = 1 in begin for i = 1 to N do set a := list(a a) end; a end end"),
        hoard: "var o = 0 in for i = 1 to 9000000000 do set o := object { n => o } end end",
        nest: ["", "+(1 ", "0", ")", ""],
    },
    Programs {
        language: "oz",
        recursion: "declare fun {F X} if X == 0 then 0 else 1 + {F X - 1} end end {Show {F N}}",
        growth: Some("declare fun {F X} if X == 0 then 1 else 2 * {F X - 1} end end {Show {F N}}"),
        doubling: Some(
            "declare fun {F X A} if X == 0 then A else {F X - 1 f(A A)} end end {Show {F N a}}",
        ),
        hoard: "declare fun {F L} {F f(L L L L)} end {Show {F nil}}",
        nest: ["{Show ", "(1 + ", "0", ")", "}"],
    },
    Programs {
        language: "pisa",
        recursion: "fun f(n) = if iszero(n) then 0 else 1 + f(n - 1); f(N)",
        growth: None,
        doubling: None,
        hoard: "class c(n) { const m = n; } var v = new c(0); while true { v := new c(!v) }",
        nest: ["", "(1 + ", "0", ")", ""],
    },
];

fn running_commands() -> Vec<String> {
    let plain = RUNS.into_iter().chain(["check", "explain --answer 12345", "repl"]);
    let traces = ["", "--json", "--html -"].map(|view| format!("trace {LATE} {view}"));
    plain.map(String::from).chain(traces).collect()
}

fn reading_commands() -> Vec<String> {
    [running_commands(), vec!["fmt".to_owned()]].concat()
}

fn attempt(language: &str, command: &str, flag: &str, text: &str) -> Run {
    let file = if command == "repl" { "" } else { "-" };
    let line = format!("{command} {file} --lang {language} {flag}");
    denota_reading(text, &line.split_whitespace().collect::<Vec<_>>())
}

/// The prompt reports a limit and goes on, so it ends well.
fn assert_stopped(language: &str, command: &str, flag: &str, text: &str) {
    let Run { code, stderr, .. } = attempt(language, command, flag, text);
    let name = flag.split(' ').next().unwrap_or_default();
    let wanted = if command == "repl" { 0 } else { 3 };
    assert!(
        code == wanted && stderr.contains(name),
        "{language} {command} {flag}: {code} {stderr}"
    );
}

/// The flag changes nothing for the text below it, and stops the text above it.
fn assert_limit(language: &str, commands: &[String], flag: &str, [below, above]: [String; 2]) {
    for command in commands {
        let [free, limited] = ["", flag].map(|flag| attempt(language, command, flag, &below));
        assert!(!free.stderr.contains("error"), "{language} {command}: {}", free.stderr);
        assert_eq!((limited.code, limited.stdout), (0, free.stdout), "{language} {command} {flag}");
        assert_stopped(language, command, flag, &above);
    }
}

fn assert_running_limit(flag: &str, sizes: [u32; 2], program: fn(&Programs) -> Option<&str>) {
    for programs in &LANGUAGES {
        if let Some(text) = program(programs) {
            let texts = sizes.map(|size| text.replace('N', &size.to_string()));
            assert_limit(programs.language, &running_commands(), flag, texts);
        }
    }
}

#[test]
fn source_bytes() {
    for Programs { language, recursion, .. } in LANGUAGES {
        let texts = [300, 301].map(|bytes| format!("{:>bytes$}", recursion.replace('N', "1")));
        assert_limit(language, &reading_commands(), "--max-source-bytes 300", texts);
    }
}

#[test]
fn nesting() {
    for Programs { language, nest: [first, open, inner, close, last], .. } in LANGUAGES {
        let texts =
            [45, 5000].map(|n| [first, &open.repeat(n), inner, &close.repeat(n), last].concat());
        assert_limit(language, &reading_commands(), "--max-nesting 100", texts);
    }
}

#[test]
fn depth() {
    assert_running_limit("--max-depth 100", [90, 5000], |programs| Some(programs.recursion));
}

#[test]
fn steps() {
    assert_running_limit("--max-steps 1000", [5, 5000], |programs| Some(programs.recursion));
}

#[test]
fn digits() {
    assert_running_limit("--max-digits 30", [99, 100], |programs| programs.growth);
}

#[test]
fn memory_for_printing() {
    assert_running_limit("--max-memory 8", [6, 60], |programs| programs.doubling);
}

#[test]
fn memory_for_data() {
    for Programs { language, hoard, .. } in LANGUAGES {
        for command in running_commands() {
            assert_stopped(language, &command, "--max-memory 2", hoard);
        }
    }
}

/// The limit on steps would come first if memory were looked at only every so many steps.
#[test]
fn memory_that_a_few_wide_steps_take() {
    let procedures: String = (0..2000).map(|n| format!("g{n}() = 1 ")).collect();
    for (language, text) in [
        ("eopl", format!("letrec f() = letrec {procedures} in (f) in (f)")),
        ("obliq", format!("letrec f() = letrec {procedures} in apply f() end in apply f() end")),
        ("oz", format!("declare proc {{F L}} {{F f({})}} end {{F nil}}", "L ".repeat(2000))),
    ] {
        assert_stopped(language, RUNS[0], "--max-memory 8 --max-steps 30000", &text);
    }
}

#[test]
fn memory_for_a_translation_to_the_oz_kernel() {
    let texts = [100, 3000].map(|count| "_ = 1 + 1 ".repeat(count));
    let commands = ["check", "fmt --to kernel"].map(String::from);
    assert_limit("oz", &commands, "--max-memory 2", texts);
}
