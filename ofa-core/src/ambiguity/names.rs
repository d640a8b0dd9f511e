//! Checks the groups that share a name. A name has to say which group it gives, so groups may only share
//! one if no match can have two of them.

use crate::base::error::{Error, printable};
use crate::syntax::{OR_GROK, Source, Syntax};

/// Refuses a pattern in which one match can have two groups of one name. The `listed` groups are exempt:
/// they fill a `Vec`, which takes them all.
pub fn check(source: Source<'_>, syntax: &Syntax, listed: &[usize]) -> Result<(), Error> {
    let Some(clash) = syntax.name_clashes.iter().find(|it| !listed.contains(&it.group)) else {
        return Ok(());
    };
    let name = printable(syntax.names[clash.group].iter().flat_map(|name| name.chars()));
    let fault = format!("one match can have two groups that are named `{name}`");
    let mut help =
        "rename one; groups may share a name in different branches, outside any repeat, or if they fill a `Vec` field".to_owned();
    if source.library.is_some() {
        help = format!("{help}\nhelp: {OR_GROK}");
    }
    Err(Error::at(source.pattern, clash.in_pattern.clone(), &fault, Some(&help)))
}
