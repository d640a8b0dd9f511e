//! Chooses between bytes and characters as the units of an alphabet.
//!
//! Bytes need no decoding, so they are the default. Characters are needed where an assertion has to see them,
//! and preferred where UTF-8 would multiply the states.

use ofa_common::text::Side;

use super::symbols::Alphabet;
use super::usage::Usage;
use crate::base::ids::{SetId, to_u32};
use crate::base::options::Haystack;
use crate::syntax::{Expr, Look, Lowering, Set, Sets, View};

/// A class with more characters than this outside ASCII is large.
const SMALL_CLASS: usize = 64;
/// A small class that is written out more often than this costs as much as a large one.
const FEW_COPIES: usize = 12;

/// Why patterns have no alphabet, and so no DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// An assertion needs whole characters, and something else needs single bytes.
    MixedUnits,
    /// The alphabet, or the pattern in its units, would be over a limit.
    TooLarge,
}

/// The alphabet for some patterns, and the patterns rewritten in its units.
pub fn choose(
    exprs: &[Expr],
    sets: &mut Sets,
    haystack: Haystack,
) -> Result<(Alphabet, Vec<Expr>), Obstacle> {
    let mut exprs = exprs.to_vec();
    let mut neighbours = Vec::new();
    for expr in &mut exprs {
        look_arounds_to_assertions(expr, &mut neighbours);
    }
    let usage = Usage::of(&exprs);

    let inside_char = View::of(Side::Invalid);
    let empty_inside_char = exprs.iter().any(|expr| expr.matches_empty(inside_char, inside_char));
    let needs_chars = usage.needs_unicode()
        || neighbours.iter().any(|&set| matches!(sets[set], Set::Chars(_)))
        || (empty_inside_char && haystack == Haystack::Text);
    let needs_bytes = usage.sets.iter().any(|&set| sets[set].has_raw_bytes())
        || (empty_inside_char && haystack == Haystack::Bytes);
    let is_large =
        |&set: &SetId| matches!(&sets[set], Set::Chars(chars) if chars.has_more_than(SMALL_CLASS));
    let prefers_chars =
        usage.sets.iter().any(is_large) || exprs.iter().any(|expr| has_many_copies(expr, 1, sets));
    if needs_chars && needs_bytes {
        return Err(Obstacle::MixedUnits);
    }
    if needs_chars || (prefers_chars && !needs_bytes) {
        match Alphabet::of_chars(&usage, sets, haystack) {
            Some(alphabet) => return Ok((alphabet, exprs)),
            None if needs_chars => return Err(Obstacle::TooLarge),
            None => {}
        }
    }
    if usage.sets.iter().any(|&set| matches!(sets[set], Set::Chars(_))) {
        let mut lowering = Lowering::new(sets);
        let lowered: Option<_> = exprs.iter().map(|expr| lowering.lower(expr)).collect();
        exprs = lowered.ok_or(Obstacle::TooLarge)?;
    }
    let alphabet = Alphabet::of_bytes(&Usage::of(&exprs), sets, haystack);
    Ok((alphabet.ok_or(Obstacle::TooLarge)?, exprs))
}

/// Turns each look-around of one unit into an assertion. `neighbours` collects their sets. Each set takes a
/// bit of a [`View`], and once the bits run out, look-arounds of further sets stay as they are.
fn look_arounds_to_assertions(expr: &mut Expr, neighbours: &mut Vec<SetId>) {
    if let Expr::Around(around, body) = expr
        && let Expr::Set(set) = **body
    {
        let bit = neighbours.iter().position(|&known| known == set).unwrap_or(neighbours.len());
        if to_u32(bit) < u32::BITS {
            neighbours.resize(neighbours.len().max(bit + 1), set);
            *expr = Expr::Look(Look::Neighbour {
                toward: around.toward,
                wanted: around.wanted,
                set,
                bit: to_u32(bit),
            });
        }
    }
    expr.parts_mut().iter_mut().for_each(|child| look_arounds_to_assertions(child, neighbours));
}

/// Whether counted repeats write out a class of characters more than [`FEW_COPIES`] times. `copies` is how
/// often `expr` itself is written out.
fn has_many_copies(expr: &Expr, copies: usize, sets: &Sets) -> bool {
    match expr {
        Expr::Set(set) => copies > FEW_COPIES && matches!(sets[*set], Set::Chars(_)),
        Expr::Repeat(repeat, body) => {
            has_many_copies(body, copies.saturating_mul(repeat.copies()), sets)
        }
        _ => expr.children().iter().any(|child| has_many_copies(child, copies, sets)),
    }
}
