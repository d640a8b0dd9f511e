//! Steps through the vector levels of this CPU.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ofa::__private::{VectorLevel, limit_vector_level};

/// The limit is process-wide, so one test at a time may move it.
static TURN: Mutex<()> = Mutex::new(());

/// A level that is in force.
#[derive(Clone, Copy, Debug)]
pub struct Level(VectorLevel);

impl Level {
    /// Whether the CPU has none better.
    pub fn is_best(self) -> bool {
        VectorLevel::available().last() == Some(self.0)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

/// An iterator that puts each level in force as it yields it, the best first.
#[derive(Debug)]
pub struct Levels {
    remaining: Vec<VectorLevel>,
    turn: Option<MutexGuard<'static, ()>>,
}

impl Levels {
    /// Every level of this CPU.
    pub fn all() -> Self {
        Self { remaining: VectorLevel::available().collect(), turn: None }
    }

    /// The best one.
    pub fn best() -> Self {
        Self { remaining: Vec::from_iter(VectorLevel::available().last()), turn: None }
    }
}

impl Iterator for Levels {
    type Item = Level;

    fn next(&mut self) -> Option<Level> {
        let level = self.remaining.pop()?;
        self.turn.get_or_insert_with(|| TURN.lock().unwrap_or_else(PoisonError::into_inner));
        limit_vector_level(level);
        Some(Level(level))
    }
}

impl Drop for Levels {
    fn drop(&mut self) {
        if let (Some(best), Some(_)) = (VectorLevel::available().last(), &self.turn) {
            limit_vector_level(best);
        }
    }
}
