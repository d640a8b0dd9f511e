//! The fields of the struct that `groups` returns.

use rustc_hash::FxHashSet;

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
    let named =
        || syntax.names.iter().enumerate().filter_map(|(g, name)| Some((g, name.as_ref()?)));
    let mut certain = vec![Presence::Optional; syntax.names.len()];
    mark_certain(&syntax.expr, &mut certain);

    // A name that needs no change keeps its spelling, wherever it stands.
    let mut taken: FxHashSet<String> = named().map(|(_, name)| name.clone()).collect();
    taken.extend(RESERVED.map(str::to_owned));
    let field = |(group, written): (usize, &String)| {
        let mut name: String = written.chars().enumerate().map(identifier_char).collect();
        if name != *written || RESERVED.contains(&name.as_str()) {
            while !taken.insert(name.clone()) {
                name.push('_');
            }
        }
        Field { group, name, presence: certain[group] }
    };
    named().map(field).collect()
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
