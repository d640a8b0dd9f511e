//! Tells which names are one identifier to rustc, which compares them in Unicode's form NFC.
//!
//! Two texts have the same NFC exactly when they have the same NFD, and NFD needs no composing.
//! Its data is a text file that is read only for names beyond ASCII, so it costs a build nothing.

use crate::base::sort::Sort;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// For the characters of identifiers, in hexadecimal: `char=part+part` is a full decomposition,
/// and `char:class` a combining class. A test holds it to the Unicode Character Database.
const TABLE: &str = include_str!("canonical.txt");

#[derive(Default)]
struct Data {
    parts: FxHashMap<u32, Vec<u32>>,
    classes: FxHashMap<u32, u32>,
}

static DATA: LazyLock<Data> = LazyLock::new(|| {
    let hex = |digits| u32::from_str_radix(digits, 16).expect("the table is in hexadecimal");
    let mut data = Data::default();
    for entry in TABLE.split_ascii_whitespace() {
        if let Some((c, parts)) = entry.split_once('=') {
            data.parts.insert(hex(c), parts.split('+').map(hex).collect());
        } else if let Some((c, class)) = entry.split_once(':') {
            data.classes.insert(hex(c), hex(class));
        }
    }
    data
});

/// The code points of a name in NFD. Names with equal keys are the same identifier.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Key(Vec<u32>);

impl Key {
    pub fn of(name: &str) -> Self {
        if name.is_ascii() {
            return Self(name.bytes().map(u32::from).collect());
        }
        let mut points = Vec::new();
        for point in name.chars().map(u32::from) {
            match DATA.parts.get(&point) {
                Some(parts) => points.extend(parts),
                None if SYLLABLES.contains(&point) => points.extend(jamo(point)),
                None => points.push(point),
            }
        }
        for marks in points.split_mut(|point| !DATA.classes.contains_key(point)) {
            marks.order_by_key(|mark| DATA.classes[mark]);
        }
        Self(points)
    }
}

/// Hangul syllables, which decompose by arithmetic.
const SYLLABLES: std::ops::Range<u32> = 0xAC00..0xD7A4;

fn jamo(syllable: u32) -> impl Iterator<Item = u32> {
    const VOWELS: u32 = 21;
    const TAILS: u32 = 28;
    let index = syllable - SYLLABLES.start;
    let (lead, vowel, tail) = (index / TAILS / VOWELS, index / TAILS % VOWELS, index % TAILS);
    [0x1100 + lead, 0x1161 + vowel].into_iter().chain((tail > 0).then_some(0x11A7 + tail))
}

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;
    use unicode_normalization::char::canonical_combining_class;

    use super::{Key, SYLLABLES, TABLE};

    fn identifier_chars() -> impl Iterator<Item = char> {
        ('\0'..=char::MAX).filter(|&c| unicode_ident::is_xid_continue(c))
    }

    fn entry(c: char) -> Option<String> {
        let point = u32::from(c);
        if c.nfd().eq([c]) {
            let class = canonical_combining_class(c);
            return (class > 0).then(|| format!("{point:X}:{class:X}"));
        }
        let parts: Vec<_> = c.nfd().map(|part| format!("{:X}", u32::from(part))).collect();
        (!SYLLABLES.contains(&point)).then(|| format!("{point:X}={}", parts.join("+")))
    }

    #[test]
    fn the_table_is_unicodes() {
        let entries: Vec<_> = identifier_chars().filter_map(entry).collect();
        let table: String = entries.chunks(8).map(|line| line.join(" ") + "\n").collect();
        if !table.lines().eq(TABLE.lines()) {
            let path = std::env::temp_dir().join("canonical.txt");
            std::fs::write(&path, table).unwrap();
            panic!("the table is out of date: copy {} over it", path.display());
        }
    }

    #[test]
    fn a_key_is_the_name_in_nfd() {
        let changing: Vec<_> = identifier_chars().filter(|&c| entry(c).is_some()).collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let mixtures = (0..5000)
            .map(|_| (0..rng.usize(2..6)).map(|_| *rng.choice(&changing).unwrap()).collect());
        for name in identifier_chars().map(String::from).chain(mixtures) {
            assert_eq!(Key::of(&name).0, name.nfd().map(u32::from).collect::<Vec<_>>(), "{name:?}");
        }
    }
}
