//! What [`ofa`](https://docs.rs/ofa)'s compiler writes and its runtime reads: the layout of each
//! table, and what things cost.
//!
//! Both sides take each layout and each limit from here, so they cannot disagree.
//!
//! | Module | Contents |
//! |---|---|
//! | [`cost`] | The cost model, and the fuel of direct code |
//! | [`filter`] | The probes that a prefilter's vector kernels test |
//! | [`keys`] | The tables of the shift-or pass, and of a large set's index |
//! | [`lexer`] | The actions and the limits of a lexer's DFA |
//! | [`nfa`] | The tables of an NFA, and the memory that the lazy DFA needs for it |
//! | [`plan`] | What a plan says beside its engines, such as the lengths of matches |
//! | [`table`] | The transition table of a DFA or an OFA |
//! | [`text`] | Classes of bytes and characters, and assertions |
//!
//! The crates pin one another exactly, so nothing here is covered by semantic versioning.
#![no_std]
#![doc(hidden)]
#![allow(clippy::must_use_candidate, reason = "nothing here is a published API")]

pub mod cost;
pub mod filter;
pub mod keys;
pub mod lexer;
pub mod nfa;
pub mod plan;
pub mod table;
pub mod text;
