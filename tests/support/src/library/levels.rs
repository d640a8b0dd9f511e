//! Steps through the vector levels of this CPU.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ofa::__private::{VectorLevel, limit_vector_level};

/// The limit is process-wide, so one test at a time may move it.
static TURN: Mutex<()> = Mutex::new(());

/// An iterator that puts each level in force as it yields the level's name.
pub(super) struct Levels {
    remaining: std::vec::IntoIter<VectorLevel>,
    turn: Option<MutexGuard<'static, ()>>,
}

impl Levels {
    /// Every level if `all`, and otherwise the best.
    pub(super) fn new(all: bool) -> Self {
        let mut levels: Vec<_> = VectorLevel::available().collect();
        if !all {
            levels.drain(..levels.len() - 1);
        }
        Self { remaining: levels.into_iter(), turn: None }
    }
}

impl Iterator for Levels {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let level = self.remaining.next()?;
        self.turn.get_or_insert_with(|| TURN.lock().unwrap_or_else(PoisonError::into_inner));
        limit_vector_level(level);
        Some(format!("{level:?}"))
    }
}

impl Drop for Levels {
    fn drop(&mut self) {
        if let (Some(best), Some(_)) = (VectorLevel::available().last(), &self.turn) {
            limit_vector_level(best);
        }
    }
}
