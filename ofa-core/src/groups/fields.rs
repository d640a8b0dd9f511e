//! The fields of the struct that `groups` returns.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::Error;
use crate::groups::identifiers::identifiers;
use crate::syntax::Expr;

/// The field for one group name.
#[derive(Clone, Debug)]
pub struct Field {
    /// The numbers of the groups that have this name.
    pub groups: Vec<usize>,
    /// An identifier, though it may be a keyword.
    pub name: String,
    pub presence: Presence,
}

/// Whether every match has one of a field's groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Always,
    Optional,
}

/// A field for each distinct name, in the order of first use. `names` has the name of each group from 0 on.
pub fn fields(names: &[Option<String>], expr: &Expr) -> Result<Vec<Field>, Error> {
    let mut distinct_names = Vec::new();
    let mut groups_of_field = Vec::new();
    let mut field_of_name = FxHashMap::default();
    for (group, name) in names.iter().enumerate() {
        let Some(name) = name.as_deref() else { continue };
        let field = *field_of_name.entry(name).or_insert(distinct_names.len());
        if field == distinct_names.len() {
            distinct_names.push(name);
            groups_of_field.push(Vec::new());
        }
        groups_of_field[field].push(group);
    }
    let certain = certain(expr, &|group| Some(field_of_name[names.get(group)?.as_deref()?]));
    let field = |(index, (name, groups))| Field {
        groups,
        name,
        presence: if certain.contains(&index) { Presence::Always } else { Presence::Optional },
    };
    Ok(identifiers(&distinct_names)?
        .into_iter()
        .zip(groups_of_field)
        .enumerate()
        .map(field)
        .collect())
}

/// The keys that every match has a group for. `key` gives the key of a group, if it has one, and several
/// groups may share a key.
pub fn certain(expr: &Expr, key: &impl Fn(usize) -> Option<usize>) -> FxHashSet<usize> {
    let inner = expr.parts().iter().map(|child| certain(child, key));
    match expr {
        Expr::Alternation(_) => inner.reduce(|a, b| &a & &b).unwrap_or_default(),
        Expr::Repeat(repeat, _) if repeat.min == 0 => FxHashSet::default(),
        Expr::Group(group, _) => inner.flatten().chain(key(*group)).collect(),
        _ => inner.flatten().collect(),
    }
}
