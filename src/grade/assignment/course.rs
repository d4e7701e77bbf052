//! Making the course that an assignment describes.

use super::own::Own;
use super::{Assignment, AssignmentError, Topics};
use crate::grade::adapters::Adapter;
use crate::grade::course::own::{OwnCourse, quota_for_the_solution};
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
        if let Some(Own { language, warnings: its }) = &self.own {
            warnings.extend(its.iter().cloned());
            let solution = Solution {
                files: self.solution.as_ref(),
                file: Some(&language.suite.findings.file),
                adapter,
                quota: quota_for_the_solution(&self.limits),
                policy: policy.clone(),
            };
            return Ok(Box::new(OwnCourse::new(language, solution, &topics.cases)?));
        }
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
        let (quota, policy) = (self.limits.clone(), policy.clone());
        let solution = Solution { files, file: None, adapter, quota, policy };
        BuiltIn::new(self.semantics()?, subset, solution, self.run_limits())
    }
}
