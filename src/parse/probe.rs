//! Lets derived code ask rustc about a type, since a macro sees no implementations.
//!
//! The main question is whether a field such as `Wrapper<T>` needs `T: FromStr`. An `Id<T>` may convert
//! whatever `T` is, and a `List<T>` only if `T` does. So the derive writes a constant that says whether the
//! field can be read with [`Opaque`] for `T`. If so, [`Unless`] moves the bound from `T` to [`Excused`],
//! which always meets it.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::str::FromStr;

use super::options::Integer;
use super::typed::DerivedParse;

/// A type that cannot be read, but meets the bounds that most types do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opaque;

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// Answers questions about `T` by its associated constants.
///
/// An inherent constant exists only if `T` meets the bound of its `impl`. Otherwise the same path finds the
/// default in [`Otherwise`].
pub struct Probe<T>(PhantomData<T>);

impl<T: FromStr> Probe<T> {
    pub const __CONVERTS: bool = true;
}

impl<T: DerivedParse<'static>> Probe<T> {
    pub const __PARSES: bool = true;
}

/// Recognizes an integer even under an alias. An integer needs a `radix` for digits of another base.
impl<T: Integer> Probe<T> {
    pub const __KIND: AnInteger = AnInteger;
}

/// The type of `__KIND` for an integer. Derived code that refuses integers fails to compile with it.
pub struct AnInteger;
/// The type of `__KIND` for all but integers.
pub struct NoInteger;

/// The answers of a [`Probe`] whose type does not meet a bound.
pub trait Otherwise {
    const __KIND: NoInteger = NoInteger;
    const __CONVERTS: bool = false;
    const __PARSES: bool = false;
    const __PARSES_BYTES: bool = false;
}

impl<T> Otherwise for Probe<T> {}

/// Picks the type that gets the `FromStr` bound: the parameter itself, unless it is `EXCUSED`.
pub trait Unless<const EXCUSED: bool> {
    type Bounded;
}

impl<T> Unless<false> for T {
    type Bounded = T;
}

impl<T> Unless<true> for T {
    type Bounded = Excused<T>;
}

/// Meets the `FromStr` bound in place of a parameter that need not.
pub struct Excused<T>(PhantomData<T>);

impl<T> FromStr for Excused<T> {
    type Err = Infallible;

    fn from_str(_: &str) -> Result<Self, Infallible> {
        Ok(Self(PhantomData))
    }
}
