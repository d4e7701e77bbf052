//! The teacher's own interpreter, which is the reference for constructs that Denota lacks.

use std::cell::OnceCell;

use super::{Adapter, Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::assignment::Assignment;
use crate::grade::sandbox::{Policy, RunError, Sandbox};
use crate::tree::Tree;

/// It is started when it is first needed, which for most assignments is never.
pub struct Solution<'a> {
    assignment: &'a Assignment,
    adapter: &'a dyn Adapter,
    policy: &'a Policy,
    sandbox: &'a OnceCell<Sandbox>,
    running: Option<Box<dyn Interpreter + 'a>>,
}

impl<'a> Solution<'a> {
    /// `sandbox` is an empty place for the sandbox, which has to outlive the interpreter.
    pub fn new(
        assignment: &'a Assignment,
        adapter: &'a dyn Adapter,
        policy: &'a Policy,
        sandbox: &'a OnceCell<Sandbox>,
    ) -> Self {
        Solution { assignment, adapter, policy, sandbox, running: None }
    }

    pub fn run(&mut self, program: &Tree) -> Result<Answer, RunError> {
        let running = match self.running.take() {
            Some(running) => running,
            None => self.start()?,
        };
        self.running.insert(running).run(program, Effort::Any)
    }

    fn start(&self) -> Result<Box<dyn Interpreter + 'a>, RunError> {
        let missing = || RunError::NotLoaded("the assignment has no solution/ folder".to_owned());
        let files = self.assignment.solution.as_ref().ok_or_else(missing)?;
        self.adapter.requirement().check().map_err(RunError::Fault)?;
        let sandbox = Sandbox::new(files, &self.assignment.limits, self.policy)?;
        self.adapter.load(self.sandbox.get_or_init(|| sandbox), &files.files, &Default::default())
    }
}
