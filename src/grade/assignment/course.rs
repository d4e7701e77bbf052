//! Making the course that an assignment describes.

use super::{Assignment, AssignmentError, Topics};
use crate::grade::adapters::Adapter;
use crate::grade::course::{BuiltIn, Course, Solution};
use crate::grade::sandbox::Policy;
use crate::lang::Subset;

impl Assignment {
    /// The course, with every test, for marking by topic.
    pub fn course<'a>(
        &'a self,
        topics: &Topics,
        adapter: &'a dyn Adapter,
        policy: &Policy,
        warnings: &mut Vec<String>,
    ) -> Result<Box<dyn Course + 'a>, AssignmentError> {
        let course = self.built_in(&self.subset, adapter, policy)?;
        Ok(Box::new(course.with_all_tests(
            &topics.cases,
            (topics.seed, topics.random),
            warnings,
        )?))
    }

    /// A course in a subset of the assignment's built-in language.
    pub fn built_in<'a>(
        &'a self,
        subset: &Subset,
        adapter: &'a dyn Adapter,
        policy: &Policy,
    ) -> Result<BuiltIn<'a>, AssignmentError> {
        let files = self.solution.as_ref();
        let solution = Solution { files, adapter, quota: &self.limits, policy: policy.clone() };
        BuiltIn::new(self.semantics()?, subset, solution, self.run_limits())
    }
}
