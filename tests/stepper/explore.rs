//! `denota explore`, and its schedules in `run` and `trace`.

use serde_json::json;

use crate::browser::Browser;
use crate::support::{Run, denota, denota_reading};
use crate::{SCOPE, assert_has, trace};

const LOST_UPDATE: &str = "examples/oz/lost-update.oz";
const TWO_LOCKS: &str = "examples/oz/two-locks.oz";

fn explore(text: &str, flags: &[&str]) -> Run {
    denota_reading(text, &[&["explore", "-", "--lang", "oz"], flags].concat())
}

#[test]
fn run_and_trace_replay_each_outcome() {
    for (file, code, wanted) in [
        (LOST_UPDATE, 0, json!([["ok", ["1"]], ["ok", ["2"]]])),
        (TWO_LOCKS, 1, json!([["ok", ["fed"]], ["suspended", []]])),
    ] {
        let explored = denota(&["explore", file, "--json"]);
        let found = explored.json();
        assert_eq!((explored.code, &found["complete"]), (code, &json!(true)), "{file}");
        let outcomes = found["outcomes"].as_array().unwrap();
        let results = outcomes.iter().map(|outcome| {
            let flags = ["--json", "--schedule", outcome["schedule"].as_str().unwrap()];
            let run = denota(&[&["run", file], &flags[..]].concat()).json();
            let traced = trace(file, &flags).json()["runs"][0]["end"].take();
            let result = json!([outcome["status"], outcome["output"]]);
            for replayed in [run, traced] {
                assert_eq!(json!([replayed["status"], replayed["output"]]), result, "{file}");
            }
            result
        });
        assert_eq!(results.collect::<serde_json::Value>(), wanted);
    }
}

#[test]
fn a_schedule_that_does_not_fit_says_which_threads_could_run() {
    let run = denota(&["run", LOST_UPDATE, "--schedule", "1:100,7:1"]);
    assert_has(&run.stderr, &["turn 2 of the schedule, `7:1`", "can run at that point: 2, 3"]);
    assert_eq!((run.code, denota(&["run", LOST_UPDATE, "--schedule", "1;2"]).code), (1, 2));
}

#[test]
fn a_search_that_is_cut_says_so() {
    let run = denota(&["explore", LOST_UPDATE, "--max-steps", "100"]);
    assert_eq!(run.code, 3);
    assert_has(&run.stdout, &["NOT complete"]);
    assert_has(&run.stderr, &["--max-steps"]);
}

#[test]
fn a_program_without_threads_or_with_a_syntax_error_has_one_outcome() {
    let pisa = denota(&["explore", SCOPE, "--json"]).json();
    assert_eq!((&pisa["complete"], pisa["outcomes"].as_array().unwrap().len()), (&json!(true), 1));
    assert_eq!(explore("local", &["--json"]).json()["outcomes"][0]["error"]["kind"], "syntax");
}

#[test]
fn the_seed_fixes_the_random_numbers() {
    let numbers = |seed| {
        denota_reading("{Show {OS.rand}}", &["run", "-", "--lang", "oz", "--seed", seed]).stdout
    };
    assert!(numbers("1") == numbers("1") && numbers("1") != numbers("2"));
    assert_has(&explore("{Show {OS.rand}}", &["--seed", "2"]).stdout, &[&numbers("2")]);
}

#[test]
fn the_page_draws_the_choices_and_keeps_the_programs_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("executions.html");
    let text = "thread {Show '<img src=x>'} end {Show '</pre><b>'}";
    assert_eq!(explore(text, &["--html", &path.to_string_lossy()]).code, 0);
    let Some(mut browser) = Browser::start() else { return };
    browser.call("Page.navigate", json!({ "url": format!("file://{}", path.display()) }));
    browser.until("document.querySelector('.tree li') && document.readyState === 'complete'");
    assert_eq!(browser.texts(".tree b"), ["thread 2", "thread 1"]);
    assert_eq!(
        browser.texts(".outcomes pre"),
        ["'</pre><b>'\n'<img src=x>'", "'<img src=x>'\n'</pre><b>'"]
    );
    assert_eq!(browser.eval("document.images.length"), 0);
}
