//! Writes the classes and probes of direct code as constants. Their types spell them, so that rustc compiles
//! each test for its own bytes.

use ofa_common::text::TWO_BYTE_END;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::base::ids::{ClassId, Id};
use crate::direct::{Class, Probe, Range, Runs, Test, Wide};
use crate::emit::module::{DirectNames, Module};
use crate::emit::values::{bytes, number, packed};

/// Writes each class when the code first names it.
pub struct Classes<'a> {
    all: &'a [Class],
    names: Vec<Option<Ident>>,
    /// For each class, the name of the constant for its members outside ASCII.
    wide: Vec<Option<Ident>>,
}

impl<'a> Classes<'a> {
    pub fn new(all: &'a [Class]) -> Self {
        Self { all, names: vec![None; all.len()], wide: vec![None; all.len()] }
    }

    pub fn into_names(self) -> DirectNames {
        DirectNames { wide: self.wide }
    }

    pub fn name(&mut self, module: &mut Module, id: ClassId) -> Ident {
        if let Some(name) = &self.names[id.index()] {
            return name.clone();
        }
        let class = &self.all[id.index()];
        let name = if let Some(members) = wide(&class.wide) {
            let single = single_bytes(class);
            let members = module.constant("WIDE", &quote!(Wide), &members);
            let value = quote!(Unicode(Fixed::IT, &#members));
            self.wide[id.index()] = Some(members);
            module.constant("CLASS", &quote!(Unicode<#single>), &value)
        } else {
            byte_class(module, class)
        };
        self.names[id.index()].insert(name).clone()
    }

    /// Defines a constant that passes a window if all the probes of one alternative do.
    pub fn probes(&self, module: &mut Module, alternatives: &[Vec<Probe>]) -> Ident {
        let probe = |&Probe { offset, class }: &Probe| {
            let offset = number(offset);
            let class = single_bytes(&self.all[class.index()]);
            quote!(At<#offset, #class>)
        };
        let all = |probes: &Vec<Probe>| joined(&quote!(And), probes.iter().map(probe).collect());
        let type_name = joined(&quote!(Either), alternatives.iter().map(all).collect());
        module.constant("WINDOW", &type_name, &quote!(Fixed::IT))
    }
}

/// Defines a constant for the members of a class that take one byte.
pub fn byte_class(module: &mut Module, class: &Class) -> Ident {
    module.constant("CLASS", &single_bytes(class), &quote!(Fixed::IT))
}

/// The type of the members that take one byte.
fn single_bytes(class: &Class) -> TokenStream {
    let Test { ranges, is_negated } = Test::of(class.bytes);
    let mut type_name = joined(&quote!(Or), ranges.into_iter().map(range).collect());
    if is_negated {
        type_name = quote!(Not<#type_name>);
    }
    if class.runs == Runs::Scalar { quote!(Scalar<#type_name>) } else { type_name }
}

fn range(range: Range) -> TokenStream {
    let (type_name, bounds) = match range {
        Range::Is(byte) => (quote!(Is), vec![byte]),
        Range::Between(first, last) => (quote!(Between), vec![first, last]),
        Range::Letters(first, last) => (quote!(Letters), vec![first, last]),
    };
    let bounds = bounds.into_iter().map(Literal::byte_character);
    quote!(#type_name<#(#bounds),*>)
}

/// Joins one or more types with the generic type `pair`. A balanced tree stays within rustc's limit on depth.
fn joined(pair: &TokenStream, mut types: Vec<TokenStream>) -> TokenStream {
    if types.len() == 1 {
        return types.remove(0);
    }
    let second = joined(pair, types.split_off(types.len() / 2));
    let first = joined(pair, types);
    quote!(#pair<#first, #second>)
}

/// The runtime's `Wide` for the members of a class outside ASCII, if it has any.
fn wide(wide: &Wide) -> Option<TokenStream> {
    match wide {
        Wide::None => None,
        Wide::All => Some(quote!(Wide::All)),
        Wide::AllOfText => Some(quote!(Wide::AllOfText)),
        Wide::Common(classes) => {
            let classes = Literal::u8_unsuffixed(*classes);
            Some(quote!(Wide::Common(&COMMON, #classes)))
        }
        Wide::Listed(bounds) => {
            let mut two_byte = [0; TWO_BYTE_END / 8];
            for &[start, end] in bounds.as_chunks().0 {
                for code in start as usize..TWO_BYTE_END.min(end as usize) {
                    two_byte[code / 8] |= 1 << (code % 8);
                }
            }
            let two_byte = bytes(&two_byte);
            let bounds = packed(bounds);
            Some(quote!(Wide::Listed(#two_byte, #bounds)))
        }
    }
}
