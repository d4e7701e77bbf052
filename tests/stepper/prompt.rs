//! The prompt.

use tempfile::TempDir;

use crate::pty::Terminal;
use crate::{LAMPS, assert_has, support};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

#[test]
fn definitions_persist_and_can_be_looked_at() {
    let home = TempDir::new().unwrap();
    let Some(mut terminal) = Terminal::start("pisa", home.path()) else { return };
    terminal.send("class lamp(watts) {");
    terminal.until("... ");
    terminal.enter("var power = watts; }");
    terminal.enter("const desk = new lamp(20);");
    assert_has(&terminal.enter("!desk.power"), &["Int 20"]);
    assert_has(&terminal.enter(":env"), &["desk ↦ Object 0"]);
    assert_has(&terminal.enter(":store"), &["loc 0  Int 20"]);
    assert_has(&terminal.enter(":heap"), &["power ↦ loc 0 [lamp]"]);
    assert_has(&terminal.enter(":trace 1 + 2"), &["Sum", "tempvalstack", "Int 3"]);
    assert_has(&terminal.enter(":help"), &[":load FILE", ":trace", "Ctrl-C"]);
    assert_has(&terminal.enter(":stroe"), &["did you mean `:store`?"]);
    terminal.enter(":reset");
    assert_eq!(terminal.enter(":heap"), "(empty)");
    assert_eq!(terminal.leave(), Some(0));
}

#[test]
fn an_error_or_ctrl_c_keeps_the_state_from_before_the_phrase() {
    let home = TempDir::new().unwrap();
    let Some(mut terminal) = Terminal::start("pisa", home.path()) else { return };
    terminal.enter("var n = 1;");
    assert_has(&terminal.enter("n := 2; n := true + 1;"), &["error[type]"]);
    assert_has(&terminal.enter("!n"), &["Int 1"]);
    terminal.send("n := 3; while true { n := 4 }");
    assert_has(&terminal.interrupt(), &["interrupted"]);
    assert_has(&terminal.enter("!n"), &["Int 1"]);
    terminal.send("n := (5 +");
    terminal.until("... ");
    terminal.press("\x03");
    terminal.answer();
    terminal.send("n := (6 +");
    terminal.until("... ");
    assert_has(&terminal.enter(""), &["error[syntax]"]);
    assert_has(&terminal.enter("!n"), &["Int 1"]);
}

#[test]
fn lines_can_be_edited_completed_and_recalled_in_a_later_session() {
    let home = TempDir::new().unwrap();
    std::fs::write(home.path().join("seven.pisa"), "const seven = 7;").unwrap();
    let Some(mut terminal) = Terminal::start("pisa", home.path()) else { return };
    terminal.enter(":lo\t sev\t");
    assert_has(&terminal.enter(&format!("seven * 2{LEFT}1")), &["Int 84"]);
    terminal.enter("6 * 7");
    terminal.leave();
    let mut later = Terminal::start("pisa", home.path()).unwrap();
    assert_has(&later.enter(UP), &["Int 42"]);
}

fn piped(language: &str, input: &str) -> support::Run {
    support::denota_reading(input, &["repl", "--lang", language])
}

#[test]
fn every_language_keeps_definitions_past_an_error_and_reads_over_lines() {
    let sessions = [
        ("pisa", "const k = 40;\nk + true\n(k +\n2)"),
        ("eopl", "define k = 40\n+(k, j)\n+(k,\n2)"),
        ("eopl3", "define k = 40\n+(k, j)\n+(k,\n2)"),
        ("classc", "(define k (num 40))\n(var 'j)\n(arith + k\n(num 2))"),
        ("obliq", "define k = 40\n+(k j)\n+(k\n2)"),
        ("oz", "declare\nK = 40\nK = 41\n{Show K +\n2}"),
    ];
    for (language, input) in sessions {
        let run = piped(language, input);
        assert!(run.stdout.ends_with("42\n"), "{language}: {run:?}");
        assert_eq!((run.code, run.stderr.matches("error[").count()), (0, 1), "{language}: {run:?}");
    }
}

#[test]
fn every_language_loads_and_traces_a_file() {
    for (language, lamp) in ["pisa", "eopl", "eopl3", "classc", "obliq", "oz"].iter().zip(LAMPS) {
        let run = piped(language, &format!(":trace\n:load {lamp}\n:env\n:store\n:heap\n"));
        assert_has(&run.stdout, &["tracing is on", "── step 20: ", "finished after", "60\n"]);
        assert_eq!(run.stderr, "", "{language}");
    }
}

#[test]
fn a_missing_file_does_not_end_the_session() {
    let run = piped("pisa", ":load missing.pisa\n1 + 1\n:quit\n2 + 2\n");
    assert_has(&run.stderr, &["cannot read missing.pisa"]);
    assert_eq!(run.stdout, "Int 2\n");
}
