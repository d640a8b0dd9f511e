//! The strings that every match of an expression holds, as *clauses*: lists of which it holds one each.

use ofa_format::literals::{ATOM_BYTES, FOLD};

use super::atom::{Chances, unfolded};
use crate::base::byte_set::ByteSet;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Set, Sets, Width};

/// A class is spelt out if it has no more members than this, once they are folded.
const FEW_MEMBERS: usize = 4;
/// Most strings that two lists of several are multiplied to.
const MOST_PRODUCTS: usize = 32;
/// A longer string is cut in two.
const LONGEST: usize = 64;
/// How many alternations deep strings are looked for.
const MAX_DEPTH: usize = 8;

/// A search for the leftmost match reads at most so far past it for the keys of earlier ones.
const LONGEST_HORIZON: usize = 512;

/// What can lie between the start of a match and some place in it.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub bytes: ByteSet,
    pub width: Width,
}

impl Reach {
    pub const NONE: Self = Self { bytes: ByteSet::EMPTY, width: Width::ZERO };

    /// Whether a search for the leftmost match cannot wait for a key that lies so far in.
    pub fn is_far(&self) -> bool {
        self.width.max.is_none_or(|max| max > LONGEST_HORIZON)
    }

    fn of(expr: &Expr, sets: &Sets) -> Self {
        let mut bytes = ByteSet::EMPTY;
        expr.walk(&mut |part| {
            if let Expr::Set(set) = part {
                bytes = bytes.union(sets[*set].possible_bytes());
            }
        });
        Self { bytes, width: expr.width(sets) }
    }

    fn then(self, next: Self) -> Self {
        Self { bytes: self.bytes.union(next.bytes), width: self.width.then(next.width) }
    }

    pub(super) fn then_text(self, text: &[u8]) -> Self {
        let bytes = text.iter().map(|&byte| unfolded(byte)).collect();
        self.then(Self { bytes, width: Width { min: text.len(), max: Some(text.len()) } })
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self { bytes: self.bytes.union(other.bytes), width: self.width.or(other.width) }
    }
}

/// A folded string that is not empty, and what comes before it.
pub struct Literal {
    pub text: Vec<u8>,
    pub before: Reach,
}

pub type Clause = Vec<Literal>;

/// What comes next in every match is one of these.
type Strings = Vec<Vec<u8>>;

/// One of the parts that follow one another in every match.
enum Item<'e> {
    Expr(&'e Expr),
    /// The further passes of a repeat.
    Gap(Reach),
}

#[derive(Clone, Copy)]
pub struct Extractor<'a> {
    pub sets: &'a Sets,
    pub chances: &'a Chances,
}

impl Extractor<'_> {
    pub fn clauses(self, expr: &Expr) -> Vec<Clause> {
        self.after((vec![Vec::new()], [Reach::NONE; 2]), expr, 0)
    }

    /// One of the `open` strings comes just before the expression. `start` leads to that, and `passed`
    /// to the expression.
    fn after(
        self,
        (mut open, [mut start, mut passed]): (Strings, [Reach; 2]),
        expr: &Expr,
        depth: usize,
    ) -> Vec<Clause> {
        let (mut items, mut clauses) = (Vec::new(), Vec::new());
        self.flatten(expr, &mut items);
        for item in items {
            let (strings, reach) = match item {
                Item::Expr(expr) => (self.strings(expr, depth), Reach::of(expr, self.sets)),
                Item::Gap(reach) => (None, reach),
            };
            let shortest = open.iter().map(Vec::len).min().unwrap_or(0);
            let is_enough =
                |next: &Strings| shortest >= if next.len() > 1 { ATOM_BYTES } else { LONGEST };
            if !strings.as_ref().is_some_and(|next| !is_enough(next) && append(&mut open, next)) {
                if let (None, Item::Expr(Expr::Alternation(branches))) = (&strings, item) {
                    let before = if open.len() <= FEW_MEMBERS {
                        (open.clone(), [start, passed])
                    } else {
                        (vec![Vec::new()], [passed; 2])
                    };
                    clauses.extend(self.either(&before, branches, depth + 1));
                }
                clauses.extend(clause(open, start));
                start = if strings.is_some() { passed } else { passed.then(reach) };
                open = strings.unwrap_or_else(|| vec![Vec::new()]);
            }
            passed = passed.then(reach);
        }
        clauses.extend(clause(open, start));
        clauses
    }

    /// The rarest clause of each branch, as one.
    fn either(
        self,
        before: &(Strings, [Reach; 2]),
        branches: &[Expr],
        depth: usize,
    ) -> Option<Clause> {
        let mut all = Clause::new();
        for branch in (depth <= MAX_DEPTH).then_some(branches)? {
            let rated = self.after(before.clone(), branch, depth).into_iter().map(|clause| {
                (clause.iter().map(|it| self.chances.least_rate(&it.text)).sum::<f64>(), clause)
            });
            all.extend(rated.min_by(|a, b| a.0.total_cmp(&b.0))?.1);
        }
        Some(all)
    }

    /// Assertions read nothing, so what stands on both sides of one is adjacent.
    fn flatten<'e>(self, expr: &'e Expr, items: &mut Vec<Item<'e>>) {
        match expr {
            Expr::Look(_) | Expr::Around(..) => {}
            Expr::Group(..) | Expr::Concat(_) => {
                expr.children().iter().for_each(|child| self.flatten(child, items));
            }
            Expr::Repeat(repeat, body) if repeat.min > 0 => {
                let copies = if let Expr::Set(_) = **body { repeat.min.min(ATOM_BYTES) } else { 1 };
                (0..copies).for_each(|_| self.flatten(body, items));
                if repeat.max != Some(copies) {
                    let Reach { bytes, width } = Reach::of(body, self.sets);
                    let max =
                        width.max.zip(repeat.max).map(|(width, count)| width * (count - copies));
                    let width = Width { min: width.min * (repeat.min - copies), max };
                    items.push(Item::Gap(Reach { bytes, width }));
                }
            }
            _ => items.push(Item::Expr(expr)),
        }
    }

    /// All that an expression can match, if that is a short list.
    fn strings(self, expr: &Expr, depth: usize) -> Option<Strings> {
        let mut all = vec![Vec::new()];
        match expr {
            Expr::Set(set) => return members(&self.sets[*set]),
            Expr::Alternation(branches) => {
                all.clear();
                for branch in (depth < MAX_DEPTH).then_some(branches)? {
                    all.extend(self.strings(branch, depth + 1)?);
                }
            }
            Expr::Repeat(repeat, body) if repeat.max == Some(1) && repeat.min == 0 => {
                all.extend(self.strings(body, depth)?);
            }
            Expr::Repeat(..) => return None,
            _ => {
                for child in expr.children() {
                    append(&mut all, &self.strings(child, depth)?).then_some(())?;
                }
            }
        }
        Some(all)
    }
}

/// A class with no member gives no list, so that every list has a string.
fn members(set: &Set) -> Option<Strings> {
    let wide: u32 =
        set.wide_ranges().iter().take(FEW_MEMBERS + 1).map(|[start, end]| end - start).sum();
    if set.single_bytes().len() + wide as usize > 2 * FEW_MEMBERS
        || set.wide_ranges().len() > FEW_MEMBERS
    {
        return None;
    }
    let chars =
        set.wide_ranges().iter().flat_map(|&[start, end]| start..end).filter_map(char::from_u32);
    let mut all: Strings = set.single_bytes().iter().map(|byte| vec![byte | FOLD]).collect();
    all.extend(chars.map(|it| it.to_string().bytes().map(|byte| byte | FOLD).collect()));
    all.order();
    all.dedup();
    (1..=FEW_MEMBERS).contains(&all.len()).then_some(all)
}

/// Goes on from each string with each of the next, unless that gives too many or too long ones.
fn append(strings: &mut Strings, next: &Strings) -> bool {
    let is_short = || strings.iter().all(|it| it.len() <= LONGEST);
    match &next[..] {
        [only] if strings.len() == 1 || is_short() => {
            for string in strings {
                string.extend(only);
            }
        }
        _ if (strings.len() == 1 || strings.len() * next.len() <= MOST_PRODUCTS) && is_short() => {
            *strings = strings
                .iter()
                .flat_map(|a| next.iter().map(move |b| [&a[..], b].concat()))
                .collect();
        }
        _ => return false,
    }
    true
}

fn clause(strings: Strings, before: Reach) -> Option<Clause> {
    strings.into_iter().map(|text| (!text.is_empty()).then_some(Literal { text, before })).collect()
}
