//! Bytes that a short input must contain, somewhere, for each member of a set to match.

use crate::byte_set::ByteSet;
use crate::ids::Interner;
use crate::prior;
use crate::syntax::{Expr, Sets};

/// Both the classes and the members are bits of one word.
const BITS: usize = u64::BITS as usize;

#[derive(Debug)]
pub struct Gate {
    pub classes: Vec<ByteSet>,
    /// For each member, a bit for each class of which the input must have a byte.
    pub needs: Vec<u64>,
}

impl Gate {
    /// A member without an expression is always let through. `None` if there are too many.
    pub fn new(members: &[Option<&Expr>], sets: &Sets) -> Option<Self> {
        if members.len() > BITS {
            return None;
        }
        let lists: Vec<_> =
            members.iter().map(|expr| expr.map_or(Vec::new(), |e| required(e, sets))).collect();
        let mut classes = Interner::<usize, ByteSet>::default();
        let mut needs = vec![0; members.len()];
        // Every member gets its rarest class before any gets its second.
        for rank in 0..BITS {
            for (list, needs) in lists.iter().zip(&mut needs) {
                if let Some(class) = list.get(rank)
                    && (classes.len() < BITS || classes.get(class).is_some())
                {
                    *needs |= 1 << classes.intern(class);
                }
            }
        }
        Some(Self { classes: classes.values().to_vec(), needs })
    }
}

/// Sets of which every match has a byte, rarest first.
fn required(expr: &Expr, sets: &Sets) -> Vec<ByteSet> {
    let mut parts = expr.children().iter().map(|child| required(child, sets));
    let mut classes = match expr {
        Expr::Set(set) => vec![sets[*set].possible_bytes()],
        Expr::Repeat(repeat, _) if repeat.min == 0 => Vec::new(),
        Expr::Alternation(_) => {
            let first = parts.next().unwrap_or_default();
            parts.fold(first, |a, b| {
                let paired = a.iter().zip(&b).map(|(a, b)| a.union(*b));
                a.iter().copied().filter(|class| b.contains(class)).chain(paired).collect()
            })
        }
        _ => parts.flatten().collect(),
    };
    classes.sort_by_cached_key(|&class| (prior::chance(class).to_bits(), class));
    classes.dedup();
    classes.truncate(BITS / 4);
    classes
}
