//! Writes the table of `is_match!`.

use quote::quote;

use super::engines::Engines;
use super::module::Module;
use super::tables;
use crate::plan::CheckPlan;

/// The module behind `is_match!`, of which `TABLE` is the value.
pub fn check(plan: &CheckPlan) -> Module {
    let mut module = Engines::new(&plan.basis).module;
    let table = tables::anchored(&plan.dfa, module.alphabet.as_ref());
    module.items.extend(quote!(pub const TABLE: &DfaTable = &#table;));
    module
}
