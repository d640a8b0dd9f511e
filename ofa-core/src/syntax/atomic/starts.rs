//! Whether two ways can both match at one position, by their first few characters.
//!
//! If not, the later needs no guard against the earlier. For the later, all that follows the atomic group
//! counts too: a way that is wrongly let through does no harm if it then fails.

use super::parts::Rest;
use crate::base::ids::SetId;
use crate::base::limits::Work;
use crate::syntax::expr::Expr;
use crate::syntax::look::Look;
use crate::syntax::sets::Sets;

const DEPTH: usize = 8;
const WORK: usize = 2000;

/// A bit for each number of characters below [`DEPTH`] that may have been read.
type Offsets = u8;

/// Assertions are taken to hold, so it allows at least all that matches.
pub struct Starts {
    /// What may be read at each offset.
    sets: [Vec<SetId>; DEPTH],
    /// Every match reads so many of them.
    len: usize,
    /// Whether to drop what has come to the end of the input. A rival that matches there reads as much.
    heeds_end: bool,
    work: Work,
}

impl Starts {
    /// Up to the end of the atomic group.
    pub fn of_rival(way: &Expr, rest: Rest<'_>) -> Self {
        Self::new([way].into_iter().chain(rest.items()), false)
    }

    pub fn of_way(way: &Expr, rest: Rest<'_>) -> Self {
        Self::new([way].into_iter().chain(rest.stretches().flatten().flatten()), true)
    }

    fn new<'a>(items: impl Iterator<Item = &'a Expr>, heeds_end: bool) -> Self {
        let mut starts =
            Self { sets: Default::default(), len: 0, heeds_end, work: Work::new(WORK) };
        let ends = starts.sequence(items, 1);
        starts.len = if starts.work.is_spent() { 0 } else { ends.trailing_zeros() as usize };
        starts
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
            Expr::Look(Look::END) if self.heeds_end => 0,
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
