//! An expansion, with the automata that its code was written from.

use proc_macro2::TokenStream;

use super::fault::Fault;
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::emit::{self, Module};
use crate::ofa::Ofa;
use crate::plan::{CheckPlan, Form, LexerMember, LexerPlan, Plan};
use crate::program::Program;
use crate::vector::bits::Bits;

/// The items of the module that a macro expands to.
pub struct Listing(Module);

/// What a piece of generated code was written from.
pub enum Code<'a> {
    /// An OFA. Its roots are the states of the code, in their order.
    Scan(&'a Ofa),
    /// Operations on bit streams.
    Bits(&'a Bits),
    /// Direct code.
    Direct {
        /// Its functions and classes.
        code: &'a crate::direct::Code,
        /// The constants that it reads.
        names: &'a emit::DirectNames,
    },
}

impl Listing {
    /// The expansion of `ofa!`.
    ///
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn regex(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Ok(Self(emit::regex(&Plan::regex(pattern, haystack, settings)?)))
    }

    /// The expansion of `set!`.
    ///
    /// # Errors
    ///
    /// If a pattern is not valid, or the set is over a limit.
    pub fn set(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Ok(Self(emit::set(&Plan::set(patterns, haystack, settings)?)))
    }

    /// The expansion of `is_match!`.
    ///
    /// # Errors
    ///
    /// If the pattern is not valid, or has no DFA.
    pub fn check(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Ok(Self(emit::check(&CheckPlan::new(pattern, haystack, settings)?)))
    }

    /// The expansion of a lexer, with its DFA only as a table.
    ///
    /// # Errors
    ///
    /// If `#[derive(Lex)]` would refuse these members.
    pub fn lexer(
        members: &[LexerMember<'_>],
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let plan = LexerPlan::new(members, haystack, settings)?;
        Ok(Self(emit::lexer(&plan, Form::LargeTable)))
    }

    /// The expansion of `ofa!`, but `end_positions` runs the OFA even where something else would be quicker.
    ///
    /// # Errors
    ///
    /// If the pattern has no OFA.
    pub fn with_scan(program: &Program) -> Result<Self, Fault> {
        Ok(Self(emit::regex(&program.scan()?.plan)))
    }

    /// The items, as Rust.
    #[must_use]
    pub fn items(&self) -> &TokenStream {
        &self.0.items
    }

    /// The name of the alphabet that the code with this number reads.
    #[must_use]
    pub fn alphabet(&self, number: usize) -> String {
        self.0.alphabets[number].iter().map(ToString::to_string).collect()
    }

    /// The code whose name ends in this number.
    #[must_use]
    pub fn code(&self, number: usize) -> Code<'_> {
        match &self.0.code[number] {
            emit::Code::Scan(part) => Code::Scan(&part.ofa),
            emit::Code::Combine(bits) => Code::Bits(bits),
            emit::Code::Direct(code, names) => Code::Direct { code, names },
        }
    }
}
