//! The JSON format.

use serde_json::{Value, json};

use crate::{ENDLESS, FAILING, LAMPS, support, trace, trace_text};

/// Scripts read these fields, so a change that breaks this test needs a new version.
#[test]
fn the_format_is_as_documented() {
    let record = trace_text("eopl", "% é\n+(1, 2)", &["--json"]).json();
    assert_eq!((&record["version"], &record["language"]), (&json!(1), &json!("eopl")));
    assert_eq!(record["files"], json!([{ "name": "<stdin>", "text": "% é\n+(1, 2)" }]));
    assert_eq!(record["selection"], json!({ "from": 0, "to": null, "grain": [] }));
    let run = &record["runs"][0];
    assert_eq!(
        run["panels"][1],
        json!({ "title": "Operands", "role": "control", "shape": "stack" })
    );
    let step = &run["steps"][1];
    assert_eq!(step["span"], json!({ "file": 0, "start": 7, "end": 8, "line": 2, "column": 3 }));
    let pushed = json!({ "id": "operand0", "rows": [[0, 0, [{ "value": "1" }]]] });
    assert_eq!(
        step["panels"],
        json!([{ "panel": 1, "order": [[0, 0, ["operand0"]]], "items": [pushed] }])
    );
    assert!(record["rules"][step["rule"].as_str().unwrap()].is_string());
    let end =
        json!({ "status": "ok", "steps": 3, "cut": false, "output": ["3"], "diagnostics": [] });
    assert_eq!(run["end"], end);
}

#[test]
fn an_ending_says_what_run_says() {
    for file in LAMPS.into_iter().chain([FAILING, ENDLESS]) {
        let flags = ["--json", "--max-steps", "500"];
        let ran = support::denota(&[&["run", file, "--engine", "iterative"], &flags[..]].concat());
        let traced = trace(file, &flags);
        let (result, end) = (ran.json(), &traced.json()["runs"][0]["end"]);
        assert_eq!(
            (&end["status"], &end["output"]),
            (&result["status"], &result["output"]),
            "{file}"
        );
        assert_eq!(end["diagnostics"][0]["rule"], result["error"]["rule"], "{file}");
        assert_eq!((traced.code, &end["cut"]), (ran.code, &Value::from(file == ENDLESS)), "{file}");
    }
}

#[test]
fn a_syntax_error_still_gives_a_record() {
    let run = trace_text("pisa", "1 +", &["--json"]);
    let end = &run.json()["runs"][0]["end"];
    assert_eq!((run.code, &end["diagnostics"][0]["kind"]), (1, &json!("syntax")));
}

#[test]
fn every_mistake_differs_from_the_right_run_on_its_example() {
    for language in ["pisa", "eopl", "eopl3", "classc", "obliq", "oz"] {
        let mistakes = support::denota(&["mistakes", "--lang", language, "--json"]).json();
        assert!(mistakes[0].is_object(), "{language} lists no mistakes");
        for mistake in mistakes.as_array().unwrap() {
            let [name, example] = ["name", "witness"].map(|key| mistake[key].as_str().unwrap());
            let flags = ["--json", "--max-steps", "400", "--mistake", name];
            let record = trace_text(language, example, &flags).json();
            assert!(record["parting"].is_u64(), "{language} {name}");
            assert_eq!(record["runs"][1]["mistakes"][0]["name"], name);
        }
    }
}
