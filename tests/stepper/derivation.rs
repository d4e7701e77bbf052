//! Proof trees.

use crate::{ENDLESS, FAILING, LAMPS, SCOPE, assert_has, support, trace, trace_text};

#[test]
fn premises_stand_under_their_conclusion() {
    let run = trace_text("pisa", "let x = 1 + 2 in x", &["--derivation"]);
    let expected = "\
[Let] let x = 1 + 2 in x ⇓ Int 3
├─ [Sum] 1 + 2 ⇓ Int 3
│  ├─ [Eint] 1 ⇓ Int 1
│  └─ [Eint] 2 ⇓ Int 2
└─ [Den] x ⇓ Int 3
";
    assert_eq!((run.code, run.stdout.as_str()), (0, expected));
}

#[test]
fn a_depth_leaves_out_the_premises_below_it() {
    let text = trace(SCOPE, &["--derivation", "--depth", "2"]).stdout;
    assert_eq!(text.lines().count(), 3);
    assert!(text.ends_with("⇓ Int 11  (from 2 premises)\n"), "{text}");
}

#[test]
fn a_failure_or_a_cut_is_marked() {
    let failed = trace(FAILING, &["--derivation"]);
    assert_has(&failed.stdout, &["[?] half(4)", "[Sum] n + true fails: "]);
    let cut = trace(ENDLESS, &["--derivation", "--max-steps", "50"]);
    assert!(cut.stdout.ends_with("cut here by a limit\n"), "{}", cut.stdout);
    assert_eq!((failed.code, cut.code), (1, 3));
}

#[test]
fn a_deep_tree_gives_short_lines() {
    let text = trace_text("pisa", &format!("0{}", " + 1".repeat(2_000)), &["--derivation"]).stdout;
    assert_has(&text, &["(depth 2000) [Eint] 0"]);
    assert!(text.lines().all(|line| line.chars().count() < 250));
}

/// Plays the inferences on a stack as `ebproof` does, and counts the trees that are left.
fn trees_left(latex: &str) -> usize {
    latex.lines().fold(0, |trees, line| {
        let Some((before, after)) = line.split_once(r"\infer{") else { return trees };
        let premises: usize =
            after.split_once('}').and_then(|(n, _)| n.parse().ok()).expect("a count");
        let ready = trees + before.matches(r"\hypo").count();
        ready.checked_sub(premises).expect("enough premises") + 1
    })
}

#[test]
fn every_language_gives_the_same_tree_as_text_and_as_latex() {
    for file in LAMPS.into_iter().chain([FAILING]) {
        for depth in ["3", "100"] {
            let text = trace(file, &["--derivation", "--depth", depth]).stdout;
            let support::Run { stdout: latex, .. } = trace(file, &["--latex", "--depth", depth]);
            assert!(text.lines().count() >= 3, "{file}: {text}");
            assert_eq!(latex.matches(r"\infer").count(), text.lines().count(), "{file}");
            let mut trees = latex.split(r"\begin{prooftree}").skip(1).peekable();
            assert!(trees.peek().is_some() && trees.all(|tree| trees_left(tree) == 1), "{latex}");
        }
    }
}
