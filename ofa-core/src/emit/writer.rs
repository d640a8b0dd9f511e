//! Writes any part of a plan from its description, as the value that the runtime executes.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::engines::Engines;
use super::values::{bound, name, optional};
use crate::plan::{Basis, Compound, Describe, Fields, Placement, Value};

/// Writes searches, and the engines that they name. What several searches share is written once.
pub struct Writer<'a> {
    pub engines: Engines<'a>,
    /// Each value that has been written as a `static`, with its name.
    statics: Vec<(Compound, Ident)>,
}

impl<'a> Writer<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        Self { engines: Engines::new(basis), statics: Vec::new() }
    }

    /// An expression for a part of a plan. The items that it refers to are added to the module.
    pub fn write(&mut self, part: &dyn Describe) -> TokenStream {
        self.value(&part.describe())
    }

    fn value(&mut self, value: &Value) -> TokenStream {
        match value {
            Value::Number(number) => Literal::u64_unsuffixed(*number).into_token_stream(),
            Value::Length(length) => bound(*length),
            Value::Optional(inner) => optional(inner.as_ref().map(|inner| self.value(inner))),
            Value::Engine(engine) => self.engines.engine(engine),
            Value::Job(_, inner) => self.value(inner),
            Value::Compound(compound) => match compound.placement {
                Placement::Inline => self.compound(compound),
                Placement::Reference => {
                    let value = self.compound(compound);
                    quote!(&#value)
                }
                Placement::Static => {
                    let name = self.static_name(compound);
                    quote!(&#name)
                }
            },
        }
    }

    fn compound(&mut self, compound: &Compound) -> TokenStream {
        let path = compound.name.split("::").map(name);
        match &compound.fields {
            Fields::Named(fields) => {
                let names = fields.iter().map(|(field, _)| name(field));
                let values = fields.iter().map(|(_, value)| self.value(value));
                quote!(#(#path)::* { #(#names: #values),* })
            }
            Fields::Positional(fields) => {
                let values = fields.iter().map(|value| self.value(value));
                quote!(#(#path)::*(#(#values),*))
            }
        }
    }

    /// The name of the `static` with this value, which is defined on first use.
    fn static_name(&mut self, compound: &Compound) -> Ident {
        if let Some((_, name)) = self.statics.iter().find(|(known, _)| known == compound) {
            return name.clone();
        }
        let value = self.compound(compound);
        let name = self.engines.module.define(&compound.name.to_uppercase(), compound.name, &value);
        self.statics.push((compound.clone(), name.clone()));
        name
    }
}
