//! Reads replacement templates such as `$year-${month}`.

use core::ops::Range;

pub(crate) enum Piece<'t> {
    /// A part of the template that stands for itself.
    Text(Range<usize>),
    Number(usize),
    Name(&'t str),
}

/// The pieces of a template, in order. They are cut only at ASCII bytes.
pub(crate) fn pieces(template: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let start = at;
        let (piece, len) = match &template[start..] {
            [] => return None,
            [b'$', b'$', ..] => (Piece::Text(start..start + 1), 2),
            [b'$', rest @ ..] => reference(rest).unwrap_or((Piece::Text(start..start + 1), 1)),
            text => {
                let len = text.iter().position(|&byte| byte == b'$').unwrap_or(text.len());
                (Piece::Text(start..start + len), len)
            }
        };
        at += len;
        Some(piece)
    })
}

/// The reference after a `$`, and its length with the `$`.
fn reference(text: &[u8]) -> Option<(Piece<'_>, usize)> {
    let (name, len) = if let [b'{', rest @ ..] = text {
        let len = rest.iter().position(|&byte| byte == b'}')?;
        (&rest[..len], len + 3)
    } else {
        let len =
            text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        (text.get(..len).filter(|name| !name.is_empty())?, len + 1)
    };
    let name = core::str::from_utf8(name).ok()?;
    Some((name.parse().map_or(Piece::Name(name), Piece::Number), len))
}
