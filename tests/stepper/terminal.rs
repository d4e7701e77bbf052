//! The trace as text.

use crate::{ENDLESS, FAILING, LAMPS, SCOPE, assert_has, support, trace, trace_text};

/// The number and the rule of each step that is shown.
fn steps(text: &str) -> Vec<(u64, &str)> {
    let titles = text.lines().filter_map(|line| line.strip_prefix("── step ")?.split_once(": "));
    titles
        .map(|(number, rest)| {
            (number.parse().expect("a number"), rest.trim_end_matches(['─', ' ']))
        })
        .collect()
}

#[test]
fn every_language_shows_each_step_in_order_and_then_the_result() {
    for lamp in LAMPS {
        let run = trace(lamp, &["--width", "100"]);
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{lamp}");
        let numbers: Vec<u64> = steps(&run.stdout).iter().map(|(number, _)| *number).collect();
        let last = numbers.len() as u64 - 1;
        assert!(last > 20 && numbers.into_iter().eq(0..=last), "{lamp}");
        let (_, ending) = run.stdout.split_once(&format!("finished after {last} steps")).unwrap();
        let result = support::denota(&["run", lamp]).stdout;
        assert!(result.contains("60") && ending.ends_with(&result), "{lamp}: {ending}");
        assert_eq!(run.stdout.lines().find(|line| line.chars().count() > 100), None, "{lamp}");
    }
}

#[test]
fn pisa_shows_six_stacks_side_by_side_and_where_members_come_from() {
    let text = trace(LAMPS[0], &[]).stdout;
    let heading = text.lines().find(|line| line.contains("envstack")).unwrap();
    let titles: Vec<&str> = heading.split('│').map(str::trim).filter(|t| !t.is_empty()).collect();
    assert_eq!(
        titles.join(" "),
        "envstack cstack tempvalstack tempdvalstack storestack labelstack"
    );
    assert_has(&text, &["power ↦ loc 0 [lamp]", "level ↦ loc 1 [dimmer]", "(unreachable)"]);
    assert_has(&text, &["* loc 1  Int 3"]);
}

#[test]
fn oz_is_in_the_lectures_notation_without_the_library() {
    let text = trace_text("oz", "local X in X = 1 {Browse {Map [X] Abs}} end", &[]).stdout;
    assert_has(&text, &["([(X = 1, {X → x}),\n", "\n {x})\n"]);
    assert!(!text.contains("Browse →") && !text.contains("Map →"), "{text}");
}

#[test]
fn oz_can_be_written_as_in_worked_solutions() {
    let program = "local X in local X in X = 1 {Browse X} end end";
    let text = trace_text("oz", program, &["--exam"]).stdout;
    assert_eq!(
        steps(&text),
        [(0, "start"), (1, "local"), (2, "local"), (4, "bind-value"), (5, "primitive")]
    );
    assert_has(
        &text,
        &[
            "([({Browse X}, E2)],\n",
            "E0 = {Browse → browse}\nE1 = E0 + {X → x}\nE2 = E1 + {X → x'}\n",
        ],
    );
    let named = trace_text("oz", program, &["--name-environments", "--from", "3", "--to", "3"]);
    assert_has(&named.stdout, &["step 3: sequence", "E0 = ∅\n", "(X = 1, E2)"]);
    assert_has(
        &trace_text("oz", program, &["--hide", "sequense"]).stderr,
        &["did you mean `sequence`?"],
    );
}

#[test]
fn oz_cuts_a_statement_to_the_width() {
    let program = format!("local X in {}X = last end", "skip ".repeat(40));
    let first_state = |width| trace_text("oz", &program, &["--to", "0", "--width", width]).stdout;
    assert!(first_state("300").contains("X = last end, ∅") && !first_state("100").contains("last"));
}

#[test]
fn a_case_without_else_fails_in_one_statement() {
    let text = trace_text("oz", "local X in X = a case X of b then skip end end", &[]).stdout;
    assert_has(&text, &["case X of b then skip else {NoMatch X} end", "no pattern matches `a`"]);
}

#[test]
fn a_range_shows_its_steps_as_the_whole_trace_does() {
    let run = trace(SCOPE, &["--from", "4", "--to", "6"]);
    assert_eq!(steps(&run.stdout).iter().map(|step| step.0).collect::<Vec<_>>(), [4, 5, 6]);
    let (shown, _) = run.stdout.split_once("── the run goes on after step 6").unwrap();
    assert_has(&trace(SCOPE, &[]).stdout, &[shown]);
    assert_eq!(run.code, 0);
}

#[test]
fn a_range_may_lie_past_the_usual_cap_or_past_the_end() {
    let far = trace(ENDLESS, &["--from", "30000", "--to", "30000"]);
    assert_eq!((far.code, steps(&far.stdout)[0].0, far.stderr.as_str()), (0, 30_000, ""));
    let beyond = trace(SCOPE, &["--from", "999"]).stdout;
    assert!(beyond.starts_with("── finished after"), "{beyond}");
    assert_has(
        &trace(SCOPE, &["--from", "5", "--to", "2"]).stderr,
        &["--to 2 comes before --from 5"],
    );
}

#[test]
fn a_grain_keeps_its_kind_of_step_and_both_ends() {
    let whole = trace(LAMPS[0], &[]).stdout;
    let coarse = trace(LAMPS[0], &["--grain", "assignments"]).stdout;
    let (whole, coarse) = (steps(&whole), steps(&coarse));
    let assignment = whole.iter().find(|(_, rule)| *rule == "Assign").unwrap();
    assert_eq!(coarse, [whole[0], *assignment, *whole.last().unwrap()]);
}

#[test]
fn a_failing_run_ends_on_the_rule_and_premise_that_failed() {
    let run = trace(FAILING, &[]);
    let (_, ending) = run.stdout.split_once("Sum fails").unwrap();
    let error = &support::denota(&["run", FAILING, "--json"]).json()["error"];
    assert_has(ending, &["true", error["message"].as_str().unwrap()]);
    assert_eq!(run.code, 1);
}

#[test]
fn past_the_cap_the_steps_so_far_are_shown() {
    let run = trace(ENDLESS, &["--max-steps", "25"]);
    assert_eq!((run.code, steps(&run.stdout).len()), (3, 26));
    assert_has(&run.stdout, &["cut after 25 steps"]);
    assert_has(&run.stderr, &["--max-steps"]);
}

#[test]
fn with_a_mistake_the_shared_steps_are_shown_once() {
    let run = trace(SCOPE, &["--mistake", "dynamic-scope"]);
    let (shared, rest) = run.stdout.split_once("The runs part here").unwrap();
    let (right, mistaken) = rest.split_once("The run with dynamic-scope").unwrap();
    let parting = (steps(shared).len() as u64, "Appl");
    assert_eq!((steps(right)[0], steps(mistaken)[0]), (parting, parting));
    assert_has(right, &["\nInt 11\n"]);
    assert_has(mistaken, &["\nInt 110\n"]);
    assert_eq!(run.code, 4);
    let harmless = trace(SCOPE, &["--mistake", "shared-fields"]);
    assert_has(&harmless.stdout, &["With shared-fields, these steps are the same."]);
    assert_eq!(harmless.code, 0);
}

#[test]
fn a_programs_control_characters_never_reach_the_terminal() {
    let run = trace_text("pisa", "1 + // \x1b[2J\n 2", &[]);
    assert_has(&run.stdout, &["\\u{1b}[2J"]);
    assert!(!run.stdout.contains('\x1b'));
}

#[test]
fn a_page_never_replaces_a_program() {
    let folder = tempfile::tempdir().unwrap();
    for (name, out) in [("sum.txt", "sum.txt"), ("sum.txt", "other.pisa")] {
        let [name, out] = [name, out].map(|file| folder.path().join(file).display().to_string());
        for file in [&name, &out] {
            std::fs::write(file, "1 + 2").unwrap();
        }
        let run = trace(&name, &["--lang", "pisa", "--html", &out]);
        assert_eq!((run.code, std::fs::read_to_string(&out).unwrap().as_str()), (2, "1 + 2"));
    }
}
