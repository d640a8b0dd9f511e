//! Describes a strategy as plain data, so that the emitter and the inspector need not know its type.
//!
//! A [`Value`] mirrors the Rust expression that builds the runtime's value. The emitter writes it out, and
//! the inspector lists the engines in it.

use ofa_common::cost::Cost;

use super::engines::{AnchoredDfa, CompiledOfa};
use crate::base::part::Part;
use crate::dfa::Restarts;
use crate::direct::Code;
use crate::nfa::LazyDfa;
use crate::vector::Prefilter;
use crate::vector::bits::Bits;

/// A part of a plan that the runtime has a value for.
pub trait Describe {
    fn describe(&self) -> Value;
}

#[derive(Clone, PartialEq)]
pub enum Value {
    Number(u64),
    /// A length, where `usize::MAX` stands for no bound on any target.
    Length(usize),
    Optional(Option<Box<Value>>),
    Engine(Engine),
    Compound(Compound),
    /// A value, with the inspector's words for what its engines do. Words further in take precedence, and an
    /// engine with none is no step of the search.
    Job(&'static str, Box<Value>),
}

/// An engine. Two are equal if they are the same one.
#[derive(Clone, PartialEq)]
pub enum Engine {
    Prefilter(Part<Prefilter>),
    Bits(Part<Bits>),
    Ofa(Part<CompiledOfa>),
    Dfa(Part<AnchoredDfa>),
    Restarts(Part<Restarts>),
    Lazy(Part<LazyDfa>),
    Direct(Part<Code>),
}

/// A struct or a call.
#[derive(Clone, PartialEq)]
pub struct Compound {
    /// The path of the struct or the function, in `ofa::__private`.
    pub name: &'static str,
    pub placement: Placement,
    pub fields: Fields,
}

/// How the runtime holds a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    /// By value.
    Inline,
    /// Behind a reference, as it holds any trait object.
    Reference,
    /// Behind a reference to a `static`, which all equal values in a module share.
    Static,
}

#[derive(Clone, PartialEq)]
pub enum Fields {
    Named(Vec<(&'static str, Value)>),
    /// The fields of a tuple struct, or the arguments of a call.
    Positional(Vec<Value>),
}

impl Value {
    /// `name(arguments)`, which may be a tuple struct.
    pub fn call(name: &'static str, placement: Placement, arguments: Vec<Self>) -> Self {
        Self::Compound(Compound { name, placement, fields: Fields::Positional(arguments) })
    }

    /// `name { fields }`.
    pub fn of_struct(
        name: &'static str,
        placement: Placement,
        fields: Vec<(&'static str, Self)>,
    ) -> Self {
        Self::Compound(Compound { name, placement, fields: Fields::Named(fields) })
    }

    /// Says what the engines in this value do, as the predicate of a sentence.
    pub fn doing(self, job: &'static str) -> Self {
        Self::Job(job, Box::new(self))
    }
}

/// Declares a struct, and describes it as the runtime's struct with the same name and fields.
///
/// The struct's name is followed by its [`Placement`]. A field may be followed by `=>` and the job of its
/// engines, in the inspector's words.
macro_rules! strategy {
    (
        $(#[$doc:meta])*
        pub struct $name:ident: $placement:ident {
            $($(#[$field_doc:meta])* pub $field:ident: $type:ty $(=> $job:expr)?,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl Describe for $name {
            fn describe(&self) -> Value {
                let fields = vec![$((stringify!($field), self.$field.describe()$(.doing($job))?)),*];
                Value::of_struct(stringify!($name), Placement::$placement, fields)
            }
        }
    };
}
pub(super) use strategy;

impl Describe for u32 {
    fn describe(&self) -> Value {
        Value::Number((*self).into())
    }
}

impl Describe for usize {
    fn describe(&self) -> Value {
        Value::Length(*self)
    }
}

impl Describe for Cost {
    fn describe(&self) -> Value {
        Value::call("Cost", Placement::Inline, vec![Value::Number(self.0)])
    }
}

impl<T: Describe> Describe for Option<T> {
    fn describe(&self) -> Value {
        match self {
            Some(value) => Value::Optional(Some(Box::new(value.describe()))),
            None => Value::Optional(None),
        }
    }
}

impl<T: Describe> Describe for Box<T> {
    fn describe(&self) -> Value {
        T::describe(self)
    }
}

impl Describe for Part<Prefilter> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Prefilter(self.clone()))
    }
}

impl Describe for Part<Bits> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Bits(self.clone()))
    }
}

impl Describe for Part<CompiledOfa> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Ofa(self.clone()))
    }
}

impl Describe for Part<AnchoredDfa> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Dfa(self.clone()))
    }
}

impl Describe for Part<Restarts> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Restarts(self.clone()))
    }
}

impl Describe for Part<LazyDfa> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Lazy(self.clone()))
    }
}

impl Describe for Part<Code> {
    fn describe(&self) -> Value {
        Value::Engine(Engine::Direct(self.clone()))
    }
}
