//! An expansion, with the automata that its code was written from.

use super::fault::Fault;
use crate::bits::Bits;
use crate::dfa::Dfa;
use crate::emit;
use crate::error::Error;
use crate::ids::{Id, PartId};
use crate::ofa::Ofa;
use crate::options::{Haystack, Options};
use crate::plan::{Part, Plan, Role, SetPlan, Stock};
use crate::program::Program;

/// The items of the module that a macro expands to.
pub struct Listing {
    source: String,
    stock: Stock,
    tags: usize,
}

/// What a piece of generated code was written from.
pub enum Code<'a> {
    /// An OFA. Its roots are the states of the code, in their order.
    Scan(&'a Ofa),
    /// An anchored DFA.
    Walk {
        /// The automaton.
        dfa: &'a Dfa,
        /// How many tags it writes.
        tags: usize,
    },
    /// Operations on bit streams.
    Bits(&'a Bits),
}

impl Listing {
    /// That of `ofa!`.
    ///
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn regex(pattern: &str, haystack: Haystack, options: &Options) -> Result<Self, Error> {
        Plan::new(pattern, haystack, options).map(Self::of_plan)
    }

    /// That of `set!`.
    ///
    /// # Errors
    ///
    /// Likewise.
    pub fn set(patterns: &[&str], haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let plan = SetPlan::new(patterns, haystack, options)?;
        Ok(Self { source: emit::set(&plan), stock: plan.stock, tags: 0 })
    }

    /// That of `ofa!`, but `end_positions` runs the OFA even where it has a quicker way.
    ///
    /// # Errors
    ///
    /// If the pattern has no OFA.
    pub fn with_scan(program: &Program) -> Result<Self, Fault> {
        Ok(Self::of_plan(program.scan()?.plan))
    }

    fn of_plan(plan: Plan) -> Self {
        let tags = 2 * (plan.syntax.names.len() - 1);
        Self { source: emit::regex(&plan), stock: plan.stock, tags }
    }

    /// The items, as Rust.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The code whose name ends in this number.
    ///
    /// # Panics
    ///
    /// If there is none.
    #[must_use]
    pub fn code(&self, number: usize) -> Code<'_> {
        match self.stock.part(PartId::new(number)) {
            Part::Machine(_, scanner) => Code::Scan(&scanner.ofa),
            Part::Walker(Role::Walker, dfa, _) => Code::Walk { dfa, tags: self.tags },
            Part::Walker(_, dfa, _) => Code::Walk { dfa, tags: 0 },
            Part::Bits(bits) => Code::Bits(bits),
            _ => panic!("engine {number} is a table"),
        }
    }
}
