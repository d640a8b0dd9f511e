//! Follows each path, through re-exports, to the modules that it depends on.

use std::collections::BTreeSet;

use super::scan::{Crate, Segments};

/// Globs may import one another, so following them has to stop somewhere.
const DEEPEST: usize = 12;

/// One module's use of another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Dependency {
    pub from: Segments,
    pub to: Segments,
    /// The first path that shows it, as it is written.
    pub path: String,
}

/// What a path names.
struct Named {
    /// The module, or the one that defines the item.
    owner: Segments,
    is_module: bool,
    /// The modules whose imports led there.
    through: Vec<Segments>,
}

impl Named {
    fn module(owner: Segments) -> Self {
        Self { owner, is_module: true, through: Vec::new() }
    }

    fn item(owner: Segments) -> Self {
        Self { is_module: false, ..Self::module(owner) }
    }
}

pub fn dependencies(krate: &Crate) -> BTreeSet<Dependency> {
    let mut dependencies = BTreeSet::new();
    for (from, module) in &krate.modules {
        let mut seen = BTreeSet::from([from.clone()]);
        let mut add = |path: &Segments, named: Named| {
            // A name that merely passes through an ancestor is not the ancestor's own.
            let through = named.through.into_iter().filter(|it| !from.starts_with(it));
            let is_ancestor = named.is_module && from.starts_with(&named.owner);
            for to in through
                .chain((!is_ancestor).then_some(named.owner))
                .filter(|to| seen.insert(to.clone()))
            {
                dependencies.insert(Dependency { from: from.clone(), to, path: path.join("::") });
            }
        };
        for import in &module.imports {
            let Some(named) = resolve(krate, from, &import.path, 0) else { continue };
            // To hand on a child's item is not to use it. A mention of it is.
            if !(import.is_public && named.owner.starts_with(from)) {
                add(&import.path, named);
            }
        }
        for path in &module.mentions {
            // A lone name that a module also has is a variable.
            let named = resolve(krate, from, path, 0).filter(|it| path.len() > 1 || !it.is_module);
            if let Some(named) = named {
                add(path, named);
            }
        }
    }
    dependencies
}

/// There is nothing for a path into another crate, or one that starts at a local name.
fn resolve(krate: &Crate, from: &Segments, path: &[String], depth: usize) -> Option<Named> {
    let mut named = Named::module(from.clone());
    for (index, name) in path.iter().enumerate() {
        match name.as_str() {
            _ if !named.is_module => break,
            "crate" => named.owner.clear(),
            "super" => drop(named.owner.pop()),
            "self" => {}
            _ => {
                // An item that no keyword introduces was made by a macro.
                let made = || (index > 0).then(|| Named::item(named.owner.clone()));
                let mut next = look_up(krate, &named.owner, name, depth).or_else(made)?;
                next.through.append(&mut named.through);
                named = next;
            }
        }
    }
    // What lies outside the crate is owned by no module.
    krate.modules.contains_key(&named.owner).then_some(named)
}

fn look_up(krate: &Crate, within: &Segments, name: &str, depth: usize) -> Option<Named> {
    let module = krate.modules.get(within).filter(|_| depth < DEEPEST)?;
    let child = [&within[..], &[name.to_owned()]].concat();
    if krate.modules.contains_key(&child) {
        return Some(Named::module(child));
    }
    let passed = |mut named: Named| {
        named.through.push(within.clone());
        named
    };
    if let Some(import) = module.imports.iter().find(|it| it.name.as_deref() == Some(name)) {
        // `use name;` makes a local macro importable.
        if import.path == [name] {
            return Some(Named::item(within.clone()));
        }
        let outside = || Named::item(vec![String::new()]);
        return Some(resolve(krate, within, &import.path, depth + 1).map_or_else(outside, passed));
    }
    if module.defined.contains(name) {
        return Some(Named::item(within.clone()));
    }
    if let Some(owner) = krate.macros.get(name).filter(|_| within.is_empty()) {
        return Some(Named::item(owner.clone()));
    }
    // A glob's own path does not come from a glob, which keeps the search from branching.
    let globs = module.imports.iter().filter(|import| import.name.is_none());
    globs.filter(|glob| glob.path.first().is_some_and(|first| first != name)).find_map(|glob| {
        let source = resolve(krate, within, &glob.path, depth + 3).filter(|it| it.is_module)?;
        look_up(krate, &source.owner, name, depth + 1).map(passed)
    })
}
