//! Loads the values of Rust's own types.

use syn::{Expr, ExprLit, ExprUnary, Lit, UnOp};

use crate::module::{Load, Value};

/// Gives a value the lifetime of a `static`.
pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn literal(value: Value<'_>) -> Option<&Lit> {
    if let Expr::Lit(ExprLit { lit, .. }) = value.expr { Some(lit) } else { None }
}

/// Reads an integer literal, or its complement such as `!0`.
fn integer<T: std::str::FromStr + std::ops::Not<Output = T>>(value: Value<'_>) -> T {
    match (value.expr, literal(value)) {
        (Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, .. }), _) => {
            !integer::<T>(value.part(expr))
        }
        (_, Some(Lit::Int(it))) => it.base10_digits().parse().unwrap_or_else(|_| value.unknown()),
        _ => value.unknown(),
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Load for $integer {
            fn load(value: Value<'_>) -> Self {
                integer(value)
            }
        }
    )*};
}

integers!(u16, u32, u64, usize);

impl Load for u8 {
    fn load(value: Value<'_>) -> Self {
        integer(value)
    }

    fn load_slice(value: Value<'_>) -> &'static [Self] {
        let Some(Lit::ByteStr(bytes)) = literal(value) else { value.unknown() };
        bytes.value().leak()
    }
}

impl Load for bool {
    fn load(value: Value<'_>) -> Self {
        let Some(Lit::Bool(truth)) = literal(value) else { value.unknown() };
        truth.value
    }
}

impl Load for &'static str {
    fn load(value: Value<'_>) -> Self {
        let Some(Lit::Str(text)) = literal(value) else { value.unknown() };
        text.value().leak()
    }
}

impl<T: Load> Load for &'static T {
    fn load(value: Value<'_>) -> Self {
        T::load_reference(value)
    }
}

impl<T: Load> Load for &'static [T] {
    fn load(value: Value<'_>) -> Self {
        T::load_slice(value)
    }
}

impl<T: Load, const N: usize> Load for [T; N] {
    fn load(value: Value<'_>) -> Self {
        std::array::from_fn(|index| value.at(index).load())
    }

    fn load_reference(value: Value<'_>) -> &'static Self {
        T::load_slice(value).try_into().unwrap_or_else(|_| value.unknown())
    }
}

impl<T: Load> Load for Option<T> {
    fn load(value: Value<'_>) -> Self {
        T::load_option(value)
    }
}
