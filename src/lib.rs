#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod buffer;
pub mod bytes;
mod engine;
mod macros;
mod nfa;
mod pattern;
mod stream;
#[cfg(feature = "alloc")]
mod template;
mod text;
mod utf8;
mod vector;
mod words;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use crate::pattern::{Groups, Pattern};
pub use crate::text::api::public::*;
