//! The items of the generated module, as they accumulate.

use rustc_hash::FxHashMap;

use crate::ids::PartId;

#[derive(Default)]
pub struct Module {
    pub source: String,
    /// The name of each value that has been defined.
    names: FxHashMap<String, String>,
    counts: FxHashMap<&'static str, usize>,
}

impl Module {
    /// A name that no other item has.
    fn name(&mut self, stem: &'static str) -> String {
        let count = self.counts.entry(stem).or_default();
        *count += 1;
        if *count == 1 { stem.to_owned() } else { format!("{stem}_{count}") }
    }

    /// A reference to a unit struct that implements a trait of the runtime by one method. Its name
    /// ends in the number of its engine.
    pub fn code(&mut self, id: PartId, (stem, kind): (&str, &str), method: &str) -> String {
        let name = format!("{stem}{}", id.0);
        self.add(&format!("struct {name}; impl {kind} for {name} {{ {method} }}"));
        format!("&{name}")
    }

    pub fn add(&mut self, item: &str) {
        self.source += item;
    }

    /// A reference to a `static` with this value. Equal values share one.
    pub fn fixed(&mut self, stem: &'static str, kind: &str, value: String) -> String {
        format!("&{}", self.define("static", stem, kind, value))
    }

    /// The name of a `const` with this value, likewise.
    pub fn constant(&mut self, stem: &'static str, kind: &str, value: String) -> String {
        self.define("const", stem, kind, value)
    }

    fn define(&mut self, keyword: &str, stem: &'static str, kind: &str, value: String) -> String {
        if let Some(name) = self.names.get(&value) {
            return name.clone();
        }
        let name = self.name(stem);
        self.source.extend([keyword, " ", &name, ": ", kind, " = ", &value, ";"]);
        self.names.insert(value, name.clone());
        name
    }
}
