//! The builds of one program on one library. Each is made when first asked for, and only once.

use anyhow::Result;
use ofa_bench::project::{Beside, Library, Project, Step};
use ofa_bench::race::Seconds;
use ofa_bench::wild::Wild;

use super::program::source;

const EDITS: usize = 2;

pub(crate) struct Builds<'a> {
    library: Library,
    beside: Beside,
    patterns: &'a [&'a Wild],
    /// A project for each step, since cargo shares the macro's build between `check` and `build`.
    cold: Vec<(Step, Project, Seconds)>,
}

impl<'a> Builds<'a> {
    pub(crate) fn new(library: Library, beside: Beside, patterns: &'a [&'a Wild]) -> Self {
        Self { library, beside, patterns, cold: Vec::new() }
    }

    /// The project after its first `step`, and the time which that took.
    pub(crate) fn cold(&mut self, step: Step) -> Result<(&Project, Seconds)> {
        let done = self.cold.iter().position(|(done, ..)| *done == step);
        if done.is_none() {
            let project = Project::beside(
                self.beside,
                self.library,
                &source(self.library, self.patterns, 0),
            )?;
            let time = project.time(step)?;
            self.cold.push((step, project, time));
        }
        let (_, project, time) = &self.cold[done.unwrap_or(self.cold.len() - 1)];
        Ok((project, *time))
    }

    /// The best time of `step` after an edit that touches no pattern.
    pub(crate) fn after_edit(&mut self, step: Step) -> Result<Seconds> {
        let library = self.library;
        let patterns = self.patterns;
        let (project, _) = self.cold(step)?;
        let mut best = f64::INFINITY;
        // The last edit restores the program, so that its output still compares with the other's.
        for edit in (0..EDITS).rev() {
            project.edit(&source(library, patterns, edit))?;
            best = best.min(project.time(step)?.0);
        }
        Ok(Seconds(best))
    }
}
