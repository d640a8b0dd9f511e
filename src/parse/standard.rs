//! Recovers the error messages of the standard types, for code that knows only that a type is `FromStr`.
//!
//! `T: FromStr` does not let generic code print `T::Err`, and a stronger bound would refuse the types whose
//! errors cannot be printed. But a standard type can be told by its name, and parsed again as itself.

use core::any::type_name;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;

use super::cause::Cause;

/// Why `text` does not parse as a `T`, if `T` is a standard type.
pub(super) fn cause<T>(text: &str) -> Option<Cause> {
    macro_rules! recognize {
        ($($standard:ty),*) => {$(
            if type_name::<T>() == type_name::<$standard>() {
                return text.parse::<$standard>().err().map(|error| Cause::new(format_args!("{error}")));
            }
        )*};
    }
    macro_rules! integers {
        ($($standard:ty),*) => { recognize!($($standard, NonZero<$standard>),*) };
    }
    integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
    recognize!(f32, f64, bool, char);
    recognize!(IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6);
    None
}
