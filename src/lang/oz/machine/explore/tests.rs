//! The search against plain enumeration, and what it costs.

use std::collections::BTreeSet;

use super::races::Races;
use super::{Code, Machine, Settings, State, explore_from};
use crate::lang::oz::domains::Value;
use crate::lang::oz::kernel::{Kernel, Statement};
use crate::lang::oz::machine::{Halt, run_with};
use crate::lang::oz::translate::{Compiler, Purpose};
use crate::lang::{Exploration, ParseOptions, Rng, RunOptions};
use crate::limits::Limits;
use crate::source::Sources;

fn kernel(text: &str) -> Kernel {
    let (mut sources, file) = Sources::single("test.oz", text);
    let mut compiler = Compiler::default();
    compiler.add(&mut sources, file, Purpose::Program, &ParseOptions::default()).unwrap();
    assert!(compiler.kernel.units.iter().all(|unit| unit.error().is_none()), "{text}");
    compiler.kernel
}

fn search(races: Races, kernel: &Kernel, steps: u64) -> Exploration {
    let options = RunOptions { limits: Limits::with_steps(steps), ..RunOptions::default() };
    explore_from(races, kernel, &options, &mut |_| {})
}

fn explored(text: &str) -> Exploration {
    let exploration = search(Races::default(), &kernel(text), 20_000_000);
    assert!(exploration.is_complete(), "{text}");
    exploration
}

fn summaries(exploration: &Exploration) -> BTreeSet<String> {
    let all = exploration.executions.iter();
    all.map(|it| if it.is_endless { "endless".to_owned() } else { it.outcome.summary() }).collect()
}

fn assert_outcomes(text: &str, wanted: &[&str]) {
    let wanted: BTreeSet<_> = wanted.iter().map(|it| it.to_string()).collect();
    assert_eq!(summaries(&explored(text)), wanted, "{text}");
}

/// Whether the thread's next step uses nothing but its own stack.
fn is_private(machine: &Machine) -> bool {
    let Some(top) = machine.thread.stack.last() else { return false };
    match machine.code.at(top.statement).statement {
        Statement::Skip
        | Statement::Sequence(..)
        | Statement::Local(..)
        | Statement::Try(..)
        | Statement::Catch(..)
        | Statement::Thread(_) => true,
        Statement::BindConstant(x, _)
        | Statement::BindRecord(x, ..)
        | Statement::BindProcedure(x, _) => {
            matches!(machine.thread.slots[(top.base + x) as usize], Value::Unbound(_))
        }
        _ => false,
    }
}

/// Tries every thread before every step that uses the store, and remembers no state. Gives up when
/// `left` states have been tried.
fn enumerate(
    mut machine: Machine,
    outcomes: &mut BTreeSet<String>,
    left: &mut usize,
) -> Option<()> {
    *left = left.checked_sub(1)?;
    assert!(machine.start_units().is_ok());
    let runnable = machine.threads.runnable().len();
    match runnable {
        0 if machine.threads.skip_to_alarm() => return enumerate(machine, outcomes, left),
        0 => drop(outcomes.insert(machine.outcome(Ok(())).summary())),
        _ => {}
    }
    for position in 0..runnable {
        let mut next = machine.clone();
        next.begin_turn(position);
        let mut has_halted = next.run_slowly(1, &mut None).is_err();
        while !has_halted && next.can_go_on() && is_private(&next) {
            has_halted = next.run_slowly(1, &mut None).is_err();
        }
        if has_halted {
            outcomes.insert(next.outcome(Err(Halt)).summary());
        } else {
            next.end_turn();
            enumerate(next, outcomes, left)?;
        }
    }
    Some(())
}

/// Families of statements that interact with one another. `X`, `Y` and `Z` stand for any of three
/// variables, and `N` for any of two numbers.
#[rustfmt::skip]
const FAMILIES: &[&[&str]] = &[
    &["X = N", "X = Y", "{Wait X}", "{Show X}", "{Show X}", "{Wait X} {Show Y}", "X = N Y = N"],
    &["X = N", "X = Y", "X = f(Y)", "f(X Y) = f(N Z)", "{Browse X}", "try X = N catch _ then {Show no} end"],
    &["X = N", "X = Y", "{Show {IsDet X}}", "if X == Y then {Show Z} end", "{WaitOr X Y} {Show X}"],
    &["C := N", "X = @C", "C := X", "{Show @C}", "{Exchange C X N}", "X = N", "{Wait X}", "{Browse X}"],
    &["C := @C + 1", "D := @C", "{Show @D}", "X = N", "{Wait X}", "if @C == 0 then D := N end"],
    &["{Send P N}", "{Send P X}", "{Browse S}", "{Show S}", "X = N", "{Show S.1}", "{Wait X}"],
    &["{WaitNeeded X} {Show need}", "{WaitNeeded X} X = N", "{Wait X}", "X = Y", "X = N", "_ = f(X Y) == f(N N)", "_ = X == Y", "{Show {IsNeeded X}}"],
    &["X = !!Y", "X = N", "X = Y", "{Show X}", "{Wait X} {Show Y}", "X = {Value.failed e}", "{Browse X}"],
    &["{Delay N}", "{Delay N} {Show X}", "X = N", "C := N", "{Show @C}", "{Wait X}", "thread X = N end"],
    &["{Browse X}", "X = N", "raise e end", "{Application.exit 0}", "{Show N}", "{Wait X}", "{Show {OS.rand} mod 3}"],
    &["T.N := N", "{Show {CondSelect T N X}}", "{Dictionary.remove T N}", "X = N", "{Wait X}"],
];

fn random_program(rng: &mut Rng, threads: usize, length: usize) -> String {
    let family = *rng.choose(FAMILIES).unwrap();
    let statements = |rng: &mut Rng| {
        let chosen: Vec<_> =
            (0..rng.between(1, length)).map(|_| *rng.choose(family).unwrap()).collect();
        let text = chosen.join(" ").replace("Needed", "#");
        let filled = text.chars().map(|letter| match letter {
            'X' | 'Y' | 'Z' => rng.one_of(['X', 'X', 'Y', 'Y', 'Z']),
            'N' => rng.one_of(['1', '1', '2']),
            other => other,
        });
        filled.collect::<String>().replace('#', "Needed")
    };
    let others: String = (1..threads).map(|_| format!("thread {} end ", statements(rng))).collect();
    let new_unit = if rng.percent(20) { "declare in " } else { "" };
    let text = format!("{others}{new_unit}{}", statements(rng));
    let declarations = [
        ("C ", "C = {NewCell 0}"),
        ("D", "D = {NewCell 0}"),
        ("S", "S P = {NewPort S}"),
        ("T", "T = {NewDictionary}"),
    ];
    let used = declarations.into_iter().filter(|(name, _)| family.concat().contains(name));
    format!("declare X Y Z {} in {text}", used.map(|it| it.1).collect::<Vec<_>>().join(" "))
}

/// How many programs a property tries. `OZ_EXPLORE_CASES` asks for more.
fn cases(usual: u64) -> u64 {
    std::env::var("OZ_EXPLORE_CASES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn the_search_finds_what_plain_enumeration_finds() {
    let (mut compared, mut racy) = (0, 0);
    for index in 0..cases(150) {
        let (threads, length) = if index % 3 == 0 { (3, 1) } else { (2, 2) };
        let text = random_program(&mut Rng::new(11, index), threads, length);
        let kernel = kernel(&text);
        let code = Code::of(&kernel);
        let start = Machine::new(
            &kernel,
            &code,
            State::new(&Limits::default()),
            Settings::default(),
            false,
        );
        let mut plain = BTreeSet::new();
        if enumerate(start, &mut plain, &mut 3_000).is_some() {
            assert_eq!(summaries(&explored(&text)), plain, "{text}");
            compared += 1;
            racy += u64::from(plain.len() > 1);
        }
    }
    assert!(
        compared > cases(150) * 2 / 3 && racy > compared / 5,
        "{compared} compared, {racy} racy"
    );
}

#[test]
fn branching_at_every_step_finds_nothing_more() {
    let mut compared = 0;
    for index in 0..cases(40) {
        let text = random_program(&mut Rng::new(12, index), 3, 3);
        let mut every_step = Races::default();
        every_step.add_everything();
        every_step.adopt_new();
        let thorough = search(every_step, &kernel(&text), 300_000);
        if thorough.is_complete() {
            assert_eq!(summaries(&explored(&text)), summaries(&thorough), "{text}");
            compared += 1;
        }
    }
    assert!(compared > cases(40) / 2, "{compared} compared");
}

#[test]
fn each_schedule_replays_its_outcome_traced_or_not() {
    struct Silent;
    impl crate::lang::Watcher for Silent {}
    for index in 0..cases(100) {
        let text = random_program(&mut Rng::new(13, index), 3, 2);
        let kernel = kernel(&text);
        for execution in explored(&text).executions {
            let options =
                RunOptions { schedule: Some(execution.schedule), ..RunOptions::default() };
            for replayed in
                [run_with(&kernel, &options, None), run_with(&kernel, &options, Some(&mut Silent))]
            {
                assert_eq!(replayed.summary(), execution.outcome.summary(), "{text}");
            }
        }
    }
}

#[test]
fn a_dataflow_program_of_many_threads_never_branches() {
    let programs = [
        "declare fun {Fib N} if N < 2 then N else thread {Fib N - 1} end + thread {Fib N - 2} end end end {Show {Fib 12}}",
        "declare fun {Sieve Xs} case Xs of X|Xr then X|{Sieve thread {Filter Xr fun {$ Y} Y mod X > 0 end} end} else nil end end
         Ps = {Sieve thread {List.number 2 100 1} end} {Show {Length Ps}} {Show Ps}",
        "declare T = {MakeTuple t 50} for I in 2..50 do thread T.I = T.(I - 1) end end T.1 = 7 {Wait T.50} {Show T.50}",
        "declare fun lazy {From N} N|{From N + 1} end {Browse {List.take {From 1} 30}}",
        "declare fun {Own N} C = {NewCell 0} in for I in 1..N do C := @C + I end @C end
         {Show {FoldL {Map [5 6 7 8 9] fun {$ N} thread {Own N} end end} Number.'+' 0}}",
    ];
    for text in programs {
        let exploration = explored(text);
        assert_eq!((exploration.executions.len(), exploration.progress.states), (1, 0), "{text}");
    }
}

#[test]
fn three_threads_that_increment_three_times_lose_all_but_two() {
    let exploration = explored(
        "declare C = {NewCell 0} fun {Work} for _ in 1..3 do C := @C + 1 end unit end
         {ForAll [thread {Work} end thread {Work} end thread {Work} end] Wait} {Show @C}",
    );
    assert_eq!(summaries(&exploration), (2..=9).map(|sum| sum.to_string()).collect());
    assert!(exploration.progress.states < 30_000, "{} states", exploration.progress.states);
}

#[test]
fn locks_exclude_and_can_deadlock() {
    let program = |second: &str| {
        format!(
            "declare K = {{NewLock}} L = {{NewLock}} C = {{NewCell 0}} Done
             proc {{Add A B}} lock A then lock B then C := @C + 1 end end end
             thread {{Add K L}} Done = unit end {{Add {second}}} {{Wait Done}} {{Show @C}}"
        )
    };
    assert_outcomes(&program("K L"), &["2"]);
    assert_outcomes(&program("L K"), &["2", "suspended"]);
}

#[test]
fn a_thread_that_polls_does_not_hide_the_others() {
    let spin = "declare C = {NewCell 0} proc {Spin} if @C == 0 then {Spin} end end";
    assert_outcomes(&format!("{spin} thread C := 1 end {{Spin}} {{Show done}}"), &["done"]);
    assert_outcomes(
        &format!("{spin} thread {{Delay 50}} C := 1 end {{Spin}} {{Show done}}"),
        &["done"],
    );
    assert_outcomes(
        &format!("{spin} thread C := 1 C := 0 end {{Spin}} {{Show done}}"),
        &["done", "endless"],
    );
}

#[test]
fn a_search_that_reaches_its_limit_says_so() {
    let text = "declare C = {NewCell 0} proc {Up} C := @C + 1 {Up} end thread {Up} end {Show @C} {Application.exit 0}";
    let exploration = search(Races::default(), &kernel(text), 100_000);
    assert!(!exploration.is_complete() && !exploration.executions.is_empty());
}
