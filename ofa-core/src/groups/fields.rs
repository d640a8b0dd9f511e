//! The fields of the struct that `groups` returns.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::Error;
use crate::base::limits;
use crate::groups::canonical::Key;
use crate::syntax::Expr;

#[derive(Clone, Debug)]
pub struct Field {
    /// The groups that have its name.
    pub groups: Vec<usize>,
    /// An identifier, though it may be a keyword.
    pub name: String,
    pub presence: Presence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Always,
    Optional,
}

/// Words that not even `r#` turns into an identifier.
const RESERVED: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// One for each name. `names` has those of the groups from 0 on.
pub fn fields(names: &[Option<String>], expr: &Expr) -> Result<Vec<Field>, Error> {
    let (mut distinct, mut places) = (Vec::<(&String, Vec<usize>)>::new(), FxHashMap::default());
    for (group, name) in
        names.iter().enumerate().filter_map(|(group, name)| Some((group, name.as_ref()?)))
    {
        let place = *places.entry(name).or_insert(distinct.len());
        if place == distinct.len() {
            distinct.push((name, Vec::new()));
        }
        distinct[place].1.push(group);
    }
    let certain = certain(expr, &|group| Some(places[names.get(group)?.as_ref()?]));
    let (names, groups): (Vec<_>, Vec<_>) = distinct.into_iter().unzip();
    let field = |(place, (name, groups))| Field {
        groups,
        name,
        presence: if certain.contains(&place) { Presence::Always } else { Presence::Optional },
    };
    Ok(identifiers(&names)?.into_iter().zip(groups).enumerate().map(field).collect())
}

/// An identifier for each name, no two of which are the same to rustc.
fn identifiers(names: &[&String]) -> Result<Vec<String>, Error> {
    let spell = |name: &String| name.chars().enumerate().map(identifier_char).collect::<String>();
    let mut taken = Taken::default();
    for word in RESERVED {
        taken.take(word);
    }

    // A name that needs no change keeps its spelling, wherever it stands.
    let kept: Vec<_> = names.iter().map(|&name| spell(name) == *name && taken.take(name)).collect();
    let mut underscores = 0;
    let identifier = |(name, is_kept)| {
        let field = spell(name);
        let added = if is_kept { 0 } else { taken.take_next(&field) };
        underscores += added;
        if underscores > limits::ADDED_UNDERSCORES {
            Err(too_alike(name, &field))
        } else {
            Ok(field + &"_".repeat(added))
        }
    };
    names.iter().copied().zip(kept).map(identifier).collect()
}

fn too_alike(name: &str, field: &str) -> Error {
    Error::new(format!(
        "so many group names become one field, as `{name}` becomes `{field}`, that telling them \
         apart is over the limit of {} underscores\n\
         help: make the names differ in their letters or digits",
        limits::ADDED_UNDERSCORES
    ))
}

/// The identifiers in use, by what comes before their last underscores. For each count of those
/// that is taken, it has a higher count, below which none is free.
#[derive(Default)]
struct Taken(FxHashMap<Key, FxHashMap<usize, usize>>);

impl Taken {
    fn counts(&mut self, name: &str) -> (&mut FxHashMap<usize, usize>, usize) {
        let stem = name.trim_end_matches('_');
        (self.0.entry(Key::of(stem)).or_default(), name.len() - stem.len())
    }

    /// Says whether it was free.
    fn take(&mut self, name: &str) -> bool {
        let (counts, own) = self.counts(name);
        counts.insert(own, own + 1).is_none()
    }

    /// Takes the name with as few more underscores as make it free, and says how many.
    fn take_next(&mut self, name: &str) -> usize {
        let (counts, own) = self.counts(name);
        let mut free = own;
        while let Some(&higher) = counts.get(&free) {
            free = higher;
        }
        counts.extend([(own, free + 1), (free, free + 1)]);
        free - own
    }
}

/// The keys of which every match has a group.
pub fn certain(expr: &Expr, key: &impl Fn(usize) -> Option<usize>) -> FxHashSet<usize> {
    let inner = expr.parts().iter().map(|child| certain(child, key));
    match expr {
        Expr::Alternation(_) => inner.reduce(|a, b| &a & &b).unwrap_or_default(),
        Expr::Repeat(repeat, _) if repeat.min == 0 => FxHashSet::default(),
        Expr::Group(group, _) => inner.flatten().chain(key(*group)).collect(),
        _ => inner.flatten().collect(),
    }
}

fn identifier_char((index, c): (usize, char)) -> char {
    let is_allowed =
        if index == 0 { unicode_ident::is_xid_start } else { unicode_ident::is_xid_continue };
    if is_allowed(c) { c } else { '_' }
}
