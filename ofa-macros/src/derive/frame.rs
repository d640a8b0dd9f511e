//! Writes the frame that the derives of `Parse` and `Lex` share.
//!
//! Each derive implements two traits. The public one has only provided methods, so its `impl` is empty. The
//! hidden one, `DerivedParse` or `DerivedLex`, has all that depends on the patterns. Both stand in an unnamed
//! constant, so that the module of generated items beside them stays out of the user's scope.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Ident};

use super::attributes::{Trait, TypeSettings};
use super::bind::Case;
use super::generics::{self, InferredGenerics};

/// What all the implementations for one type have in common.
pub struct Frame<'a> {
    input: &'a DeriveInput,
    settings: &'a TypeSettings,
    generics: InferredGenerics,
    /// The attributes of each `impl`.
    attributes: TokenStream,
}

/// What one derive puts into the frame.
pub struct Contents<'a> {
    /// The name of the module for `module_items`.
    pub module_name: TokenStream,
    /// What the compiler has generated.
    pub module_items: &'a TokenStream,
    /// The items of the hidden trait, but for `__Error`.
    pub trait_items: TokenStream,
    /// An implementation of some other trait.
    pub other_impl: Option<TokenStream>,
}

impl<'a> Frame<'a> {
    pub fn new(input: &'a DeriveInput, settings: &'a TypeSettings, cases: &[Case<'_>]) -> Self {
        let generics = InferredGenerics::new(input, cases, &settings.support());
        let allow = allow_deprecated(input);
        Self { input, settings, generics, attributes: quote!(#[automatically_derived] #allow) }
    }

    /// The constant `__TARGET`, which names the type in errors.
    pub fn target(&self, expectations: &TokenStream) -> TokenStream {
        let support = self.settings.support();
        let name = self.input.ident.unraw().to_string();
        quote!(const __TARGET: &'static #support::Target = &#support::Target::new(#name, #expectations);)
    }

    /// The type of the match that `__build` takes.
    pub fn found_type(&self) -> TokenStream {
        let support = self.settings.support();
        let text = generics::text_lifetime();
        let haystack = self.settings.input_type();
        quote!(#support::Found<#text, '_, #haystack>)
    }

    /// The type that `__build` returns.
    pub fn result_type(&self) -> TokenStream {
        let support = self.settings.support();
        let error = self.settings.error();
        quote!(#support::Result<Self, #error>)
    }

    /// The head of an `impl` of a trait that does not name the lifetime of the text.
    pub fn impl_head(&self, trait_path: &TokenStream) -> TokenStream {
        self.impl_head_over(&self.generics.parameters, trait_path)
    }

    fn impl_head_over(&self, parameters: &syn::Generics, trait_path: &TokenStream) -> TokenStream {
        let attributes = &self.attributes;
        let (parameters, ..) = parameters.split_for_impl();
        let name = &self.input.ident;
        let (_, arguments, _) = self.input.generics.split_for_impl();
        let where_clause = &self.generics.where_clause;
        quote!(#attributes impl #parameters #trait_path for #name #arguments #where_clause)
    }

    /// The whole output of a derive.
    pub fn write(&self, contents: Contents<'_>) -> TokenStream {
        let Contents { module_name, module_items, trait_items, other_impl } = contents;
        let runtime = &self.settings.runtime;
        let module = self.settings.module();
        let hidden_module = self.settings.hidden_module();
        let error = self.settings.error();
        let text = generics::text_lifetime();
        let (public_trait, hidden_trait) = match self.settings.derived {
            Trait::Parse => (quote!(Parse), quote!(DerivedParse)),
            Trait::Lex => (quote!(Lex), quote!(DerivedLex)),
        };
        let parameters = self.generics.with_text_lifetime();
        let public_head =
            self.impl_head_over(&parameters, &quote!(#module::#public_trait<#text, #error>));
        let hidden_head =
            self.impl_head_over(&parameters, &quote!(#hidden_module::#hidden_trait<#text>));
        quote! {
            const _: () = {
                mod #module_name {
                    use #runtime::__private::*;
                    #module_items
                }

                #public_head {}

                #hidden_head {
                    type __Error = #error;
                    #trait_items
                }

                #other_impl
            };
        }
    }
}

/// `#[allow(deprecated)]`, if the type deprecates something or is itself allowed to name what is deprecated.
///
/// No other type gets the attribute, since its crate may forbid that lint.
fn allow_deprecated(input: &DeriveInput) -> Option<TokenStream> {
    let mut attributes: Vec<_> = input.attrs.iter().collect();
    attributes.extend(generics::fields(input).into_iter().flat_map(|field| &field.attrs));
    if let Data::Enum(data) = &input.data {
        attributes.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
    }
    let lint = Ident::new("deprecated", Span::call_site());
    let is_about_deprecation = |attribute: &Attribute| {
        let is = |name| attribute.path().is_ident(name);
        (is("deprecated") || is("allow") || is("expect")) && generics::mentions(attribute, &lint)
    };
    attributes.into_iter().any(is_about_deprecation).then(|| quote!(#[allow(#lint)]))
}
