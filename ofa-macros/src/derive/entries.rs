//! Finds the `#[ofa(...)]` among the attributes of a type, a variant or a field, and splits them into entries.

use syn::{Attribute, Meta};

use super::logos;
use crate::entry::Entry;
use crate::error::{Error, Result};

/// One list of entries for each `#[ofa(...)]`.
pub fn by_attribute(attributes: &[Attribute]) -> Result<Vec<Vec<Entry>>> {
    let mut lists = Vec::new();
    for attribute in attributes {
        let Some(name) = attribute.path().get_ident().filter(|&name| name == "ofa") else {
            continue;
        };
        let Meta::List(list) = &attribute.meta else {
            let message = "write the pattern in parentheses: `#[ofa(\"...\")]`";
            return Err(Error::new(name.span(), message));
        };
        let entries = Entry::list(list.tokens.clone());
        entries.iter().try_for_each(logos::check)?;
        lists.push(entries);
    }
    Ok(lists)
}

/// The entries of every `#[ofa(...)]`, in one list.
pub fn all(attributes: &[Attribute]) -> Result<Vec<Entry>> {
    Ok(by_attribute(attributes)?.into_iter().flatten().collect())
}
