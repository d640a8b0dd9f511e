//! Reads replacement templates such as `$year-${month}`.

use core::ops::Range;

/// One part of a template.
pub(crate) enum Part<'t> {
    /// A range of the template that is copied as it is.
    Text(Range<usize>),
    /// A reference to a group by its number, such as `$1`.
    Number(usize),
    /// A reference to a group by its name, such as `${year}`.
    Name(&'t str),
}

/// The parts of a template, in order. The template is cut only at ASCII bytes, so a `str` can be sliced by
/// the ranges.
pub(crate) fn parts(template: &[u8]) -> impl Iterator<Item = Part<'_>> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let start = at;
        let dollar_sign = || Part::Text(start..start + 1);
        let (part, len) = match &template[start..] {
            [] => return None,
            [b'$', b'$', ..] => (dollar_sign(), 2),
            [b'$', rest @ ..] => reference(rest).unwrap_or((dollar_sign(), 1)),
            text => {
                let len = text.iter().position(|&byte| byte == b'$').unwrap_or(text.len());
                (Part::Text(start..start + len), len)
            }
        };
        at += len;
        Some(part)
    })
}

/// Reads the reference to a group from the `text` after a `$`. Returns it with its length, which counts the
/// `$`.
fn reference(text: &[u8]) -> Option<(Part<'_>, usize)> {
    let (name, len) = if let [b'{', rest @ ..] = text {
        let len = rest.iter().position(|&byte| byte == b'}')?;
        (&rest[..len], len + "${}".len())
    } else {
        let len =
            text.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        (text.get(..len).filter(|name| !name.is_empty())?, len + "$".len())
    };
    let name = core::str::from_utf8(name).ok()?;
    Some((name.parse().map_or(Part::Name(name), Part::Number), len))
}
