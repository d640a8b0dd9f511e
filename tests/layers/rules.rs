//! What may depend on what. Each rule gives a line for each breach.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::resolve::{Dependency, dependencies};
use super::scan::Crate;

/// Stands for a parent's own code, among its children.
const PARENT: &str = "self";

/// The runtime's layers, from the bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Base,
    Engine,
    Search,
    Api,
}

impl Layer {
    fn of(file: &Path) -> Self {
        let file = file.strip_prefix("ofa-runtime").unwrap_or(file);
        [("src/base", Self::Base), ("src/engine", Self::Engine), ("src/search", Self::Search)]
            .into_iter()
            .find_map(|(folder, layer)| file.starts_with(folder).then_some(layer))
            .unwrap_or(Self::Api)
    }
}

fn describe(krate: &Crate, dependency: &Dependency) -> String {
    format!("{} uses {}", krate.modules[&dependency.from].file.display(), dependency.path)
}

fn breaches(krate: &Crate, is_breach: impl Fn(&Dependency) -> bool) -> BTreeSet<String> {
    dependencies(krate).iter().filter(|it| is_breach(it)).map(|it| describe(krate, it)).collect()
}

pub fn upward(runtime: &Crate) -> BTreeSet<String> {
    let layer = |module| Layer::of(&runtime.modules[&module].file);
    breaches(runtime, |it| layer(it.from.clone()) < layer(it.to.clone()))
}

pub fn between_engines(runtime: &Crate) -> BTreeSet<String> {
    breaches(runtime, |dependency| match (&dependency.from[..], &dependency.to[..]) {
        ([a, one, ..], [b, other, ..]) => a == "engine" && b == "engine" && one != other,
        _ => false,
    })
}

/// Siblings, each with those that it uses and an example of each use.
type Family<'a> = BTreeMap<&'a str, BTreeMap<&'a str, &'a Dependency>>;

/// Each group of siblings that reach one another: its members, and then a line for each link.
pub fn cycles(krate: &Crate) -> BTreeSet<String> {
    let dependencies = dependencies(krate);
    let mut families: BTreeMap<&[String], Family<'_>> = BTreeMap::new();
    for dependency @ Dependency { from, to, .. } in &dependencies {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let [source, target] =
            [from, to].map(|path| path.get(shared).map_or(PARENT, String::as_str));
        let family = families.entry(&from[..shared]).or_default();
        family.entry(source).or_default().entry(target).or_insert(dependency);
    }

    let mut cycles = BTreeSet::new();
    for (parent, family) in &families {
        for &start in family.keys() {
            let mut members = reached(family, start);
            members.retain(|member| reached(family, member).contains(start));
            if members.is_empty() {
                continue;
            }
            let parent: Vec<_> =
                ["crate"].into_iter().chain(parent.iter().map(|it| &**it)).collect();
            let mut lines = vec![format!("{}::{members:?}", parent.join("::")).replace('"', "")];
            let uses = members.iter().flat_map(|member| &family[member]);
            let inside = uses.filter(|(target, _)| members.contains(*target));
            lines.extend(inside.map(|(_, link)| describe(krate, link)));
            cycles.insert(lines.join("\n    "));
        }
    }
    cycles
}

/// What `start` uses, directly or not.
fn reached<'a>(family: &Family<'a>, start: &'a str) -> BTreeSet<&'a str> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(member) = pending.pop() {
        let used = family.get(member).into_iter().flat_map(BTreeMap::keys);
        pending.extend(used.filter(|used| reached.insert(**used)));
    }
    reached
}
