//! The errors of the standard types, for code that knows only that a type is `FromStr`.
//!
//! `T: FromStr` does not let generic code print `T::Err`, and asking for more would refuse the types
//! whose errors have no words. But a standard type can be told by its name, and read again as itself.

use core::any::type_name;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;

use super::cause::Cause;

/// Why the text is no `T`, if that is a standard type.
pub(super) fn cause<T>(text: &str) -> Option<Cause> {
    macro_rules! recognize {
        ($($kind:ty),*) => {$(
            if type_name::<T>() == type_name::<$kind>() {
                return text.parse::<$kind>().err().map(|error| Cause::new(format_args!("{error}")));
            }
        )*};
    }
    macro_rules! integers {
        ($($kind:ty),*) => { recognize!($($kind, NonZero<$kind>),*) };
    }
    integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
    recognize!(f32, f64, bool, char);
    recognize!(IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6);
    None
}
