//! Chooses how each search runs.
//!
//! [`facts`] answers questions about a pattern, and builds an engine when it is first asked for.
//! [`choose`] is a function from those facts to [`searches`], which are plain data. [`whole`] joins the two,
//! for one pattern or many. The emitter and the inspector read strategies through [`describe`].
//!
//! Each macro has its own kind of plan on top of that:
//!
//! | Module | Plans |
//! |---|---|
//! | [`regex`] | A lone pattern |
//! | [`set`] | A set of patterns |
//! | [`check`] | `is_match!`, which runs in constants |
//! | `variants` | A type that derives `Parse` |
//! | `lexer` | A type that derives `Lex` |

mod automata;
mod check;
mod choose;
mod describe;
mod engines;
#[cfg(feature = "derive")]
mod expected;
mod facts;
mod form;
#[cfg(feature = "derive")]
mod lexer;
mod reason;
mod regex;
mod searches;
mod set;
#[cfg(feature = "derive")]
mod span_groups;
#[cfg(feature = "derive")]
mod variants;
mod whole;

pub use self::check::CheckPlan;
pub use self::describe::{Compound, Describe, Engine, Fields, Placement, Value};
#[cfg(feature = "inspect")]
pub use self::engines::{Absence, DfaPurpose};
pub use self::engines::{AnchoredDfa, Basis, CompiledOfa, Form};
#[cfg(feature = "derive")]
pub use self::expected::{Expectation, Expectations};
#[cfg(feature = "derive")]
pub use self::lexer::{LexerMember, LexerPlan, LexerRole, TokenGroups};
#[cfg(feature = "inspect")]
pub use self::reason::{Choice, Reason};
pub use self::regex::Regex;
pub use self::searches::{EndScanner, MatchStreaming, Streaming};
#[cfg(feature = "inspect")]
pub use self::searches::{
    Ends, EveryEnd, MATCHES_FROM_START, Route, Search, TAKES_OVER, Unanchored,
};
pub use self::set::{Index, Joint, Keys, Matches, MemberEngine, MemberPlan, Set, SetEnds};
#[cfg(feature = "derive")]
pub use self::span_groups::{Lists, Offset, SpanGroups};
#[cfg(feature = "derive")]
pub use self::variants::{Extent, FieldGroup, TypePlan, Variant, plan as of_variants};
pub use self::whole::Plan;
