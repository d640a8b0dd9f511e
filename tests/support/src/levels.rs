//! Steps through the vector levels of this CPU, and through shares of fuel.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use ofa::__private::{VectorLevel, limit_vector_level, ration_fuel};

/// Shares of the fuel of direct code, in sixteenths.
const NO_FUEL: u64 = 0;
const LITTLE_FUEL: u64 = 1;
const ALL_FUEL: u64 = 16;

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
        // The two lowest levels also starve direct code, unless one is all that the CPU has.
        let is_best = Level(level).is_best();
        ration_fuel(match level {
            VectorLevel::Scalar if !is_best => NO_FUEL,
            VectorLevel::Bits128 if !is_best => LITTLE_FUEL,
            _ => ALL_FUEL,
        });
        Some(Level(level))
    }
}

impl Drop for Levels {
    fn drop(&mut self) {
        if let (Some(best), Some(_)) = (VectorLevel::available().last(), &self.turn) {
            limit_vector_level(best);
            ration_fuel(ALL_FUEL);
        }
    }
}
