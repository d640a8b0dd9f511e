//! The symbols outside ASCII.

use super::common;
use super::partition::Symbol;
use crate::syntax::CharSet;

#[derive(Debug)]
pub struct Chars {
    pub classes: Classes,
    /// The symbol of a byte that is part of no character.
    pub invalid: Symbol,
    /// The same for a stray continuation byte, by the symbol of the character that it trails.
    /// Looking back from such a byte, the regex crate's Unicode assertions see that character.
    pub trailing: Vec<Symbol>,
}

#[derive(Debug)]
pub enum Classes {
    /// The symbol of each class of the runtime's table.
    Common(Vec<Symbol>),
    /// The first code point and the symbol of each run, ascending from U+0080.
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

    /// For each byte from 0xC0 on, the symbol of the characters that it begins, if they have the same.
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
                    // A lead that the run shares with a neighbour is left out.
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
