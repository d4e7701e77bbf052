//! The teacher's own interpreter, as a source of right answers.

use std::cell::OnceCell;

use crate::grade::adapters::{Adapter, Effort, Hints, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{Policy, Quota, RunError, Sandbox};
use crate::grade::submissions::Contents;
use crate::tree::Tree;

/// All that is needed to start the solution.
#[derive(Clone)]
pub struct Solution<'a> {
    /// `None` if the assignment has no solution, as a handout has none.
    pub files: Option<&'a Contents>,
    /// The file that holds the interpreter, if that is known.
    pub file: Option<&'a str>,
    pub adapter: &'a dyn Adapter,
    pub quota: Quota,
    pub policy: Policy,
}

pub struct RunningSolution<'a> {
    solution: &'a Solution<'a>,
    sandbox: &'a OnceCell<Sandbox>,
    interpreter: Option<Result<Box<dyn Interpreter + 'a>, RunError>>,
}

impl Solution<'_> {
    /// Passes the solution to `work`. Its process starts only if `work` runs a program.
    pub fn with_process<T>(&self, work: impl FnOnce(&mut RunningSolution) -> T) -> T {
        let sandbox = OnceCell::new();
        work(&mut RunningSolution { solution: self, sandbox: &sandbox, interpreter: None })
    }
}

impl<'a> RunningSolution<'a> {
    pub fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        let started = self.interpreter.take().unwrap_or_else(|| self.start());
        let interpreter = self.interpreter.insert(started).as_mut();
        interpreter.map_err(|error| error.clone())?.run(program, effort)
    }

    fn start(&self) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        let Solution { files, file, adapter, quota, policy } = self.solution;
        let missing = || RunError::NotLoaded("the assignment has no solution/ folder".to_owned());
        let files = files.ok_or_else(missing)?;
        adapter.requirement().check().map_err(RunError::Fault)?;
        let sandbox = Sandbox::new(files, quota, policy)?;
        let hints = Hints { file: file.map(String::from), ..Hints::default() };
        adapter.load(self.sandbox.get_or_init(|| sandbox), &files.files, &hints)
    }
}
