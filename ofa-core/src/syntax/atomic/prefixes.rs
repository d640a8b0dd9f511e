//! Finds out whether two alternatives can both match at one position, from their first few characters.
//!
//! If they cannot, the later one needs no guard against the earlier. For the later one, all that follows
//! the atomic group counts too: an alternative that is wrongly let through does no harm if it then fails.

use super::rest::Rest;
use crate::base::ids::SetId;
use crate::base::limits::Work;
use crate::syntax::expr::Expr;
use crate::syntax::look::Look;
use crate::syntax::sets::Sets;

/// How many characters are compared.
const DEPTH: usize = 8;
/// The most nodes that are visited for one alternative. Beyond that, nothing is known of its prefixes.
const WORK: usize = 2000;

/// A bit for each number of characters below [`DEPTH`] that may have been read.
type Offsets = u8;

/// Nothing has been read.
const AT_START: Offsets = 1;

/// What becomes of a path that passes `\z`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AtEndOfInput {
    Continue,
    /// The path does not shorten the prefixes. It has read all that is left of the input, so no preferred
    /// alternative that matches at the same position can read more.
    Drop,
}

/// The first characters of an alternative's matches. Assertions are taken to hold, so this allows at least
/// all that matches.
pub struct Prefixes {
    /// What may be read at each offset.
    sets: [Vec<SetId>; DEPTH],
    /// Every match reads at least this many characters.
    len: usize,
    at_end: AtEndOfInput,
    work: Work,
}

impl Prefixes {
    /// The prefixes of an alternative as the preferred one of two, up to the end of the atomic group.
    pub fn of_preferred(alternative: &Expr, rest: Rest<'_>) -> Self {
        Self::new([alternative].into_iter().chain(rest.items_in_group()), AtEndOfInput::Continue)
    }

    /// The prefixes of an alternative as the one that may need a guard, with all that follows it.
    pub fn of_guarded(alternative: &Expr, rest: Rest<'_>) -> Self {
        Self::new([alternative].into_iter().chain(rest.all_items()), AtEndOfInput::Drop)
    }

    fn new<'a>(items: impl Iterator<Item = &'a Expr>, at_end: AtEndOfInput) -> Self {
        let mut prefixes = Self { sets: Default::default(), len: 0, at_end, work: Work::new(WORK) };
        let ends = prefixes.sequence(items, AT_START);
        prefixes.len = if prefixes.work.is_spent() { 0 } else { ends.trailing_zeros() as usize };
        prefixes
    }

    fn sequence<'a>(
        &mut self,
        mut items: impl Iterator<Item = &'a Expr>,
        mut at: Offsets,
    ) -> Offsets {
        while at != 0
            && let Some(item) = items.next()
        {
            at = self.add(item, at);
        }
        at
    }

    /// Adds the sets of `expr`, if it starts at one of the offsets `at`, and gives the offsets at which it
    /// can end.
    fn add(&mut self, expr: &Expr, mut at: Offsets) -> Offsets {
        self.work.spend(1);
        match expr {
            _ if self.work.is_spent() => 0,
            Expr::Set(set) => {
                for (offset, sets) in self.sets.iter_mut().enumerate() {
                    if at >> offset & 1 != 0 && !sets.contains(set) {
                        sets.push(*set);
                    }
                }
                at << 1
            }
            Expr::Look(Look::END) if self.at_end == AtEndOfInput::Drop => 0,
            Expr::Alternation(branches) => {
                branches.iter().fold(0, |ends, it| ends | self.add(it, at))
            }
            Expr::Repeat(repeat, body) => {
                let mut ends = 0;
                for count in 0..repeat.max.unwrap_or(usize::MAX) {
                    ends |= if count >= repeat.min { at } else { 0 };
                    let before = at;
                    at = self.add(body, before);
                    if at == 0 || at == before {
                        break;
                    }
                }
                ends | at
            }
            _ => self.sequence(expr.children().iter(), at),
        }
    }

    /// Whether some input could start with a prefix of both. It may say yes wrongly, but never no.
    pub fn may_meet(&self, other: &Self, sets: &Sets) -> bool {
        for (ours, theirs) in self.sets.iter().zip(&other.sets).take(self.len.min(other.len)) {
            if !ours.iter().any(|&a| theirs.iter().any(|&b| sets[a].overlaps(&sets[b]))) {
                return false;
            } else if ours.iter().chain(theirs).any(|&set| sets[set].has_raw_bytes()) {
                // One may have read a byte, and the other a character.
                break;
            }
        }
        true
    }
}
