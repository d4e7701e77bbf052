//! Running many small programs on the solution, each once, and few that loop.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use crate::grade::answer::Answer;
use crate::grade::sandbox::RunError;
use crate::tree::Tree;

/// After this many programs have looped, one loop is enough to make a part suspect.
const MANY_LOOPS: usize = 60;
/// A solution that loops on more programs than this is broken.
const MOST_LOOPS: usize = 1600;
const RUNS_OF_A_LOOP: usize = 150;

type Run<'a> = &'a dyn Fn(&Tree) -> Result<Answer, RunError>;

pub struct Runner<'a> {
    solution: Run<'a>,
    state: RefCell<State>,
}

#[derive(Clone, Copy)]
pub struct Budget {
    runs: usize,
    loops: usize,
}

#[derive(Default)]
struct State {
    answers: FxHashMap<String, Answer>,
    /// For each part, how many of the programs with that part ended and how many looped.
    parts: FxHashMap<u64, (usize, usize)>,
    loops: usize,
    error: Option<RunError>,
}

impl<'a> Runner<'a> {
    pub fn new(solution: Run<'a>) -> Self {
        Runner { solution, state: RefCell::default() }
    }

    /// After an error, which [`Runner::finish`] gives, every program counts as stopped.
    pub fn run(&self, program: &Tree) -> Answer {
        let mut state = self.state.borrow_mut();
        let text = format!("{} {}", super::terms::sort(program), program.flat());
        if let Some(known) = state.answers.get(&text) {
            return known.clone();
        }
        let answer = state.run(self.solution, program);
        state.answers.insert(text, answer.clone());
        answer
    }

    /// The lines of the answer, if the program gives a value.
    pub fn output(&self, program: &Tree) -> Option<Vec<String>> {
        if let Answer::Output(lines) = self.run(program) { Some(lines) } else { None }
    }

    pub fn succeeds(&self, program: &Tree) -> bool {
        self.run(program).is_output()
    }

    pub fn fails(&self, program: &Tree) -> bool {
        matches!(self.run(program), Answer::Failure { .. })
    }

    /// Whether one gives a value and the other does not, or the two give different answers.
    pub fn differ(&self, one: &Tree, other: &Tree) -> bool {
        self.output(one) != self.output(other)
    }

    /// A budget of so many more programs, of which only a few may loop, since a loop takes long.
    pub fn budget(&self, runs: usize) -> Budget {
        let state = self.state.borrow();
        Budget { runs: state.answers.len() + runs, loops: state.loops + runs / RUNS_OF_A_LOOP }
    }

    pub fn is_within(&self, budget: Budget) -> bool {
        let state = self.state.borrow();
        state.answers.len() < budget.runs && state.loops < budget.loops && state.error.is_none()
    }

    pub fn finish(&self) -> Result<(), RunError> {
        self.state.borrow_mut().error.take().map_or(Ok(()), Err)
    }
}

impl State {
    fn run(&mut self, solution: Run, program: &Tree) -> Answer {
        let mut parts = Vec::new();
        collect_parts(program, &mut parts);
        parts.sort_unstable();
        parts.dedup();
        let enough = if self.loops < MANY_LOOPS { 2 } else { 1 };
        let is_suspect = |&(ended, looped): &(usize, usize)| looped >= enough && looped > ended;
        let skipped = Answer::Stopped("was not run".to_owned());
        if self.error.is_some() || parts.iter().filter_map(|it| self.parts.get(it)).any(is_suspect)
        {
            return skipped;
        }
        let answer = solution(program).unwrap_or_else(|error| {
            self.error = Some(error);
            skipped
        });
        let has_looped = matches!(answer, Answer::Stopped(_));
        for part in parts {
            let (ended, looped) = self.parts.entry(part).or_default();
            *if has_looped { looped } else { ended } += 1;
        }
        self.loops += usize::from(has_looped);
        if self.loops > MOST_LOOPS {
            let reason = format!("it gave no answer to {MOST_LOOPS} small programs");
            self.error.get_or_insert(RunError::NotLoaded(reason));
        }
        answer
    }
}

/// A part is a construct with one of its children, such as a loop with its condition.
fn collect_parts(tree: &Tree, parts: &mut Vec<u64>) -> u64 {
    let mut whole = FxHasher::default();
    match tree {
        Tree::Name(text) | Tree::Text(text) => text.hash(&mut whole),
        Tree::Node(form, _) => (form.construct, form.layout).hash(&mut whole),
        Tree::List(..) => {}
    }
    let head = whole.clone();
    for (index, child) in tree.children().iter().enumerate() {
        let inner = collect_parts(child, parts);
        let mut part = head.clone();
        (index, inner).hash(&mut part);
        parts.push(part.finish());
        inner.hash(&mut whole);
    }
    whole.finish()
}
