//! The fields of the struct that `groups` returns.

use rustc_hash::FxHashMap;

use crate::base::error::Error;
use crate::base::limits;
use crate::groups::canonical::Key;
use crate::syntax::{Expr, Syntax};

#[derive(Clone, Debug)]
pub struct Field {
    pub group: usize,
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

pub fn fields(syntax: &Syntax) -> Result<Vec<Field>, Error> {
    let groups = identifiers(&syntax.names)?.into_iter().zip(presence(syntax)).enumerate();
    let field = |(group, (name, presence)): (_, (Option<_>, _))| {
        Some(Field { group, name: name?, presence })
    };
    Ok(groups.filter_map(field).collect())
}

/// An identifier for each name, no two of which are the same to rustc.
pub fn identifiers(names: &[Option<String>]) -> Result<Vec<Option<String>>, Error> {
    let spell = |name: &String| name.chars().enumerate().map(identifier_char).collect::<String>();
    let mut taken = Taken::default();
    for word in RESERVED {
        taken.take(word);
    }

    // A name that needs no change keeps its spelling, wherever it stands.
    let mut keeps = |name: &String| spell(name) == *name && taken.take(name);
    let mut identifiers: Vec<_> =
        names.iter().map(|name| name.clone().filter(&mut keeps)).collect();
    let mut underscores = 0;
    for (identifier, name) in identifiers.iter_mut().zip(names) {
        if let (None, Some(name)) = (&identifier, name) {
            let field = spell(name);
            let added = taken.take_next(&field);
            underscores += added;
            if underscores > limits::ADDED_UNDERSCORES {
                return Err(too_alike(name, &field));
            }
            *identifier = Some(field + &"_".repeat(added));
        }
    }
    Ok(identifiers)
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

/// Whether each group takes part in every match, by its number.
pub fn presence(syntax: &Syntax) -> Vec<Presence> {
    let mut certain = vec![Presence::Optional; syntax.names.len()];
    mark_certain(&syntax.expr, &mut certain);
    certain
}

/// A group occurs once in the tree, so one inside an alternation is absent from the other branches.
fn mark_certain(expr: &Expr, certain: &mut [Presence]) {
    match expr {
        Expr::Alternation(branches) if branches.len() > 1 => return,
        Expr::Repeat(repeat, _) if repeat.min == 0 => return,
        Expr::Group(group, _) => certain[*group] = Presence::Always,
        _ => {}
    }
    expr.children().iter().for_each(|child| mark_certain(child, certain));
}

fn identifier_char((index, c): (usize, char)) -> char {
    let is_allowed =
        if index == 0 { unicode_ident::is_xid_start } else { unicode_ident::is_xid_continue };
    if is_allowed(c) { c } else { '_' }
}
