//! The fields of the struct that `groups` returns.

use rustc_hash::FxHashSet;

use crate::canonical::Key;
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

pub fn fields(syntax: &Syntax) -> Vec<Field> {
    let groups = identifiers(&syntax.names).into_iter().zip(presence(syntax)).enumerate();
    groups
        .filter_map(|(group, (name, presence))| Some(Field { group, name: name?, presence }))
        .collect()
}

/// An identifier for each name, no two of which are the same to rustc.
pub fn identifiers(names: &[Option<String>]) -> Vec<Option<String>> {
    let spell = |name: &String| name.chars().enumerate().map(identifier_char).collect::<String>();
    let mut taken: FxHashSet<Key> = RESERVED.into_iter().map(Key::of).collect();

    // A name that needs no change keeps its spelling, wherever it stands.
    let mut keeps = |name: &String| spell(name) == *name && taken.insert(Key::of(name));
    let mut identifiers: Vec<_> =
        names.iter().map(|name| name.clone().filter(&mut keeps)).collect();
    for (identifier, name) in identifiers.iter_mut().zip(names) {
        if let (None, Some(name)) = (&identifier, name) {
            let mut changed = spell(name);
            while !taken.insert(Key::of(&changed)) {
                changed.push('_');
            }
            *identifier = Some(changed);
        }
    }
    identifiers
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
