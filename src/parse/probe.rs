//! Tells the derive whether a field such as `Wrapper<T>` needs `T: FromStr`.
//!
//! A macro sees no implementations: `Id<T>` may convert whatever `T` is, and `List<T>` only if `T`
//! does. So its bound asks the compiler. A constant says whether the field can be read with
//! [`Opaque`] for `T`, and if so the bound falls on [`Excused`] instead.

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

/// Where one of its own constants does not exist, that of [`Otherwise`] is found.
pub struct Probe<T>(PhantomData<T>);

impl<T: FromStr> Probe<T> {
    pub const __CONVERTS: bool = true;
}

impl<T: DerivedParse<'static>> Probe<T> {
    pub const __PARSES: bool = true;
}

/// The same way tells an integer under any name, which needs a `radix` for digits of another base.
impl<T: Integer> Probe<T> {
    pub const __KIND: AnInteger = AnInteger;
}

pub struct AnInteger;
pub struct NoInteger;

pub trait Otherwise {
    const __KIND: NoInteger = NoInteger;
    const __CONVERTS: bool = false;
    const __PARSES: bool = false;
    const __PARSES_BYTES: bool = false;
}

impl<T> Otherwise for Probe<T> {}

/// The type that gets the bound.
pub trait Unless<const EXCUSED: bool> {
    type Bounded;
}

impl<T> Unless<false> for T {
    type Bounded = T;
}

impl<T> Unless<true> for T {
    type Bounded = Excused<T>;
}

/// Meets the bound for a parameter that need not.
pub struct Excused<T>(PhantomData<T>);

impl<T> FromStr for Excused<T> {
    type Err = Infallible;

    fn from_str(_: &str) -> Result<Self, Infallible> {
        Ok(Self(PhantomData))
    }
}
