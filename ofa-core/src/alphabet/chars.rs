//! The part of an alphabet of characters that lies outside ASCII.

use super::common;
use super::partition::Symbol;
use crate::syntax::CharSet;

/// The symbols of the characters outside ASCII, and of the bytes that are not valid UTF-8.
#[derive(Debug)]
pub struct Chars {
    pub classes: Classes,
    /// The symbol of a byte that is part of no character.
    pub invalid: Symbol,
    /// The symbol of a stray continuation byte, indexed by the symbol of the character before it. Looking
    /// back from such a byte, the regex crate's Unicode assertions see that character.
    pub trailing: Vec<Symbol>,
}

/// A map from the characters outside ASCII to their symbols.
#[derive(Debug)]
pub enum Classes {
    /// The symbol of each class in the table that the runtime holds for all patterns.
    Common(Vec<Symbol>),
    /// A table for this pattern alone: the first code point and the symbol of each run, ascending from
    /// U+0080.
    Own(Vec<(u32, Symbol)>),
}

impl Classes {
    /// Each symbol that some character has, at least once.
    pub fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Common(symbols) => symbols.clone(),
            Self::Own(runs) => runs.iter().map(|run| run.1).collect(),
        }
    }

    /// For each lead byte from 0xC0 on, the symbol of the characters that it begins, if they all have one
    /// symbol.
    pub fn by_lead(&self) -> [Option<Symbol>; 64] {
        let mut agreed = [None; 64];
        match self {
            Self::Common(symbols) if symbols.iter().all(|&symbol| symbol == symbols[0]) => {
                agreed.fill(Some(symbols[0]));
            }
            Self::Common(symbols) => {
                for (agreed, mask) in agreed.iter_mut().zip(common::by_lead()) {
                    let mut found = mask.classes().map(|class| symbols[class]);
                    *agreed = found.next().filter(|&first| found.all(|symbol| symbol == first));
                }
            }
            Self::Own(runs) => {
                for (index, &(start, symbol)) in runs.iter().enumerate() {
                    let end = runs.get(index + 1).map_or(CharSet::END, |next| next.0);
                    // A lead byte that the run shares with a neighbour is left out.
                    let first = CharSet::lead(start - 1) + 1;
                    let past = if end == CharSet::END { u8::MAX } else { CharSet::lead(end) };
                    for lead in first.max(0xC2)..past {
                        agreed[usize::from(lead - 0xC0)] = Some(symbol);
                    }
                }
            }
        }
        agreed
    }

    /// The first code point and the symbol of each run.
    #[cfg(feature = "inspect")]
    pub fn runs(&self) -> Vec<(u32, Symbol)> {
        match self {
            Self::Common(symbols) => {
                common::runs().iter().map(|&(start, class)| (start, symbols[class])).collect()
            }
            Self::Own(runs) => runs.clone(),
        }
    }
}
