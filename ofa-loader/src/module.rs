//! The items of an expansion, and the parts of their values.
//!
//! A panic here means that the compiler emits something which the loader has yet to learn.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;

use ofa_core::inspect::{Code, Listing};
use proc_macro2::TokenTree;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, GenericArgument, ItemConst, ItemStatic, Member, PathArguments, Token, Type};

/// A type that can be built from an expression of generated code.
///
/// Only `load` is required. A type overrides the others if the compiler writes it in a special form.
pub trait Load: Sized + 'static {
    fn load(expr: Value<'_>) -> Self;

    /// Loads a `&'static Self`.
    fn load_reference(expr: Value<'_>) -> &'static Self {
        expr.referent().shared()
    }

    /// Loads an `Option<Self>`.
    fn load_option(expr: Value<'_>) -> Option<Self> {
        expr.items().next().map(Value::load)
    }

    /// Loads a `&'static [Self]`.
    fn load_slice(expr: Value<'_>) -> &'static [Self] {
        expr.referent().items().map(Value::load).collect::<Vec<_>>().leak()
    }
}

/// The items of one expansion, from which values are loaded.
pub struct Module<'a> {
    listing: &'a Listing,
    /// The type and the value of each item.
    values: HashMap<String, (Type, Expr)>,
    /// Whether every table of an OFA is to note what it reads.
    pub is_traced: bool,
    /// The loaded value of each item that something has referred to.
    shared: RefCell<HashMap<String, &'static dyn Any>>,
}

impl<'a> Module<'a> {
    pub fn new(listing: &'a Listing) -> Self {
        let values = values.parse2(listing.items().clone()).expect("the compiler emits valid Rust");
        Self { listing, values, is_traced: false, shared: RefCell::default() }
    }

    /// The value of an item.
    pub fn get<T: Load>(&self, name: &str) -> T {
        Value { expr: &self.values[name].1, module: self }.load()
    }

    /// `T` and `n` in the type `T<n>` of an item.
    pub fn generic_type(&'a self, name: &str) -> (String, Value<'a>) {
        let (item_type, expr) = &self.values[name];
        let value = Value { expr, module: self };
        let Type::Path(item_type) = item_type else { value.unknown() };
        let segment = &item_type.path.segments[0];
        (segment.ident.to_string(), value.const_argument_of(segment))
    }

    /// A reference to an item. All references to it are the same.
    pub fn shared<T: Load>(&self, name: &str) -> &'static T {
        self.once(name, || self.get::<T>(name))
    }

    /// The value that stands for an item. `make` is only called for the first reference to it.
    pub fn once<T: 'static>(&self, name: &str, make: impl FnOnce() -> T) -> &'static T {
        let known = self.shared.borrow().get(name).copied();
        let value = known.unwrap_or_else(|| Box::leak(Box::new(make())));
        self.shared.borrow_mut().insert(name.to_owned(), value);
        value.downcast_ref().expect("an item has one type")
    }
}

/// The value of each `static` and `const`. Code is passed over, as it is long and deeply nested.
fn values(input: ParseStream<'_>) -> syn::Result<HashMap<String, (Type, Expr)>> {
    let mut values = HashMap::new();
    while !input.is_empty() {
        if input.peek(Token![static]) {
            let item: ItemStatic = input.parse()?;
            values.insert(item.ident.to_string(), (*item.ty, *item.expr));
        } else if input.peek(Token![const]) {
            let item: ItemConst = input.parse()?;
            values.insert(item.ident.to_string(), (*item.ty, *item.expr));
        } else {
            input.parse::<TokenTree>()?;
        }
    }
    Ok(values)
}

/// An expression of a module.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub expr: &'a Expr,
    pub module: &'a Module<'a>,
}

impl<'a> Value<'a> {
    /// Builds the value of this expression.
    pub fn load<T: Load>(self) -> T {
        T::load(self.defined())
    }

    /// Another expression of the same module.
    pub fn part(self, expr: &'a Expr) -> Self {
        Self { expr, ..self }
    }

    /// The value of the item that this expression names, or else the expression itself.
    fn defined(self) -> Self {
        self.item().map_or(self, |name| self.part(&self.module.values[&name].1))
    }

    /// The name of the item that this expression names, if it names one.
    fn item(self) -> Option<String> {
        let Expr::Path(path) = self.expr else { return None };
        Some(path.path.get_ident()?.to_string()).filter(|it| self.module.values.contains_key(it))
    }

    /// A reference to the value of this expression. All references to one item are the same.
    pub fn shared<T: Load>(self) -> &'static T {
        self.item().map_or_else(|| &*Box::leak(Box::new(self.load())), |it| self.module.shared(&it))
    }

    /// `x` in `&x`.
    pub fn referent(self) -> Self {
        let Expr::Reference(reference) = self.expr else { self.unknown() };
        self.part(&reference.expr)
    }

    /// What a reference points at, or else the expression itself.
    pub fn pointee(self) -> Self {
        if let Expr::Reference(_) = self.expr { self.referent().defined() } else { self }
    }

    /// `x` in `x.method()`.
    pub fn receiver(self) -> Self {
        let Expr::MethodCall(call) = self.expr else { self.unknown() };
        self.part(&call.receiver)
    }

    /// `n` in `f::<n>()`.
    pub fn const_argument(self) -> Self {
        self.const_argument_of(self.segment())
    }

    fn const_argument_of(self, segment: &'a syn::PathSegment) -> Self {
        let PathArguments::AngleBracketed(list) = &segment.arguments else { self.unknown() };
        let Some(GenericArgument::Const(expr)) = list.args.first() else { self.unknown() };
        self.part(expr)
    }

    /// The last segment of the path of a name, a call or a struct.
    pub fn segment(self) -> &'a syn::PathSegment {
        let path = match self.expr {
            Expr::Path(path) => &path.path,
            Expr::Struct(value) => &value.path,
            Expr::Call(call) => return self.part(&call.func).segment(),
            Expr::MethodCall(_) => return self.receiver().segment(),
            _ => self.unknown(),
        };
        path.segments.last().expect("a path has a segment")
    }

    pub fn name(self) -> String {
        self.segment().ident.to_string()
    }

    /// The parts of a call, an array or a tuple, or the fields of a struct, in order.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let items: Vec<_> = match self.expr {
            Expr::Path(_) => Vec::new(),
            Expr::Call(call) => call.args.iter().collect(),
            Expr::Array(array) => array.elems.iter().collect(),
            Expr::Tuple(tuple) => tuple.elems.iter().collect(),
            Expr::Struct(value) => value.fields.iter().map(|field| &field.expr).collect(),
            _ => self.unknown(),
        };
        items.into_iter().map(move |expr| self.part(expr))
    }

    /// One of [`Self::items`].
    pub fn at(self, index: usize) -> Self {
        self.items().nth(index).unwrap_or_else(|| self.unknown())
    }

    pub fn field(self, name: &str) -> Self {
        let Expr::Struct(value) = self.expr else { self.unknown() };
        let mut fields = value.fields.iter();
        let field = fields.find(|field| matches!(&field.member, Member::Named(it) if it == name));
        self.part(&field.unwrap_or_else(|| self.unknown()).expr)
    }

    /// What the code of a value such as `&Shard0(Scan3)` was written from.
    pub fn code(self) -> Code<'a> {
        self.module.listing.code(self.code_number())
    }

    /// The alphabet that the code of such a value reads.
    pub fn alphabet<T: Load>(self) -> &'static T {
        self.module.shared(&self.module.listing.alphabet(self.code_number()))
    }

    fn code_number(self) -> usize {
        // Most code is wrapped in a shard.
        let code = self.referent().items().next().unwrap_or(self.referent());
        let number = code.name().trim_start_matches(char::is_alphabetic).parse();
        number.unwrap_or_else(|_| self.unknown())
    }

    /// Panics, because the expression does not have the form that was expected.
    #[track_caller]
    pub fn unknown(self) -> ! {
        panic!("the loader cannot read an expression of {}", self.module.listing.items())
    }
}
