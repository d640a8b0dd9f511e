//! Writes a plan as Rust. The names that the code uses are those of `ofa::__private`, and each
//! table's format is described beside the runtime code that reads it.

mod alphabet;
mod bits;
mod filter;
mod groups;
mod nfa;
mod scan;
mod switch;
mod tables;
mod walk;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;
use crate::ids::{Interner, Member};
use crate::plan::{Anchor, Engine, Plan, Seek, SetPlan};

/// The items of the generated module, as they accumulate.
#[derive(Default)]
struct Module {
    items: TokenStream,
    /// The sets of bytes that walkers run over.
    runs: Interner<usize, ByteSet>,
}

impl Module {
    fn new(alphabet: Option<&Alphabet>) -> Self {
        let alphabet = alphabet.map_or_else(|| quote!(Alphabet::UNUSED), alphabet::alphabet);
        Self { items: quote!(const ALPHABET: &Alphabet = &#alphabet;), ..Self::default() }
    }

    /// The items go in a module of their own, where no name of the user's can shadow one of ours.
    fn finish(self, runtime: &TokenStream, value: &Ident) -> TokenStream {
        let Self { items, .. } = self;
        quote!({
            mod __ofa {
                use #runtime::__private::*;
                #items
            }
            __ofa::#value
        })
    }
}

pub fn regex(plan: &Plan, runtime: &TokenStream) -> TokenStream {
    let alphabet = plan.ends.alphabet.as_ref().ok();
    let mut module = Module::new(alphabet);
    let tags = 2 * (plan.syntax.names.len() - 1);

    let [machine, leftmost] =
        [("scan_ends", &plan.ends.scanner), ("scan_leftmost", &plan.leftmost)].map(
            |(name, part)| {
                let built = part.as_ref().ok().zip(alphabet);
                optional(built.map(|(scanner, abc)| scan::machine(&mut module, name, scanner, abc)))
            },
        );
    let walkers = [
        ("test", &plan.tester, 0),
        ("walk", &plan.walker, tags),
        ("walk_plain", &plan.plain_walker, 0),
    ];
    let [tester, walker, plain_walker] = walkers.map(|(name, part, tags)| {
        let built = part.as_ref().ok().zip(alphabet);
        optional(built.map(|(walker, abc)| walk::walker(&mut module, name, walker, abc, tags)))
    });
    let reverse = optional(plan.reverse.as_ref().ok().map(tables::reverse));
    let filter = optional(plan.ends.filter.as_ref().map(filter::filter));
    let bits = optional(plan.ends.bits.as_ref().map(|bits| bits::bits(&mut module, bits)));
    let nfa = optional(plan.ends.nfa.as_ref().map(|nfa| nfa::nfa(nfa, &plan.sets, plan.haystack)));

    let source = &plan.pattern;
    let names = plan.syntax.names.iter().map(|name| optional(name.as_ref()));
    let static_groups = optional(plan.syntax.static_groups.map(number));
    let (min_len, fixed_len) = (number(plan.width.min), optional(plan.width.fixed().map(number)));
    let anchor = match plan.anchor {
        Anchor::Start => quote!(Start),
        Anchor::End => quote!(End),
        Anchor::Neither => quote!(Neither),
    };
    let seek = match plan.seek {
        Seek::Attempts => quote!(Attempts),
        Seek::Strides => quote!(Strides),
        Seek::Scan => quote!(Scan),
    };
    let groups = groups::groups(plan);
    let flavor = flavor(plan.haystack);
    module.items.extend(quote! {
        static PROGRAM: Program = Program {
            source: #source,
            names: &[#(#names),*],
            static_groups: #static_groups,
            min_len: #min_len,
            fixed_len: #fixed_len,
            anchor: Anchor::#anchor,
            seek: Seek::#seek,
            ends: Ends { alphabet: ALPHABET, machine: #machine, filter: #filter, bits: #bits, nfa: #nfa },
            tester: #tester,
            walker: #walker,
            plain_walker: #plain_walker,
            leftmost: #leftmost,
            reverse: #reverse,
        }
        .checked();

        pub struct Generated;

        impl Pattern for Generated {
            #[inline]
            fn program(&self) -> &'static Program {
                &PROGRAM
            }
        }

        #groups

        pub const REGEX: &#flavor::Regex<Generated> = &#flavor::regex(Generated);
    });
    module.finish(runtime, &name("REGEX"))
}

pub fn set(plan: &SetPlan, runtime: &TokenStream) -> TokenStream {
    let alphabet = plan.alphabet.as_ref().ok();
    let mut module = Module::new(alphabet);
    let mut shares = Vec::new();
    for (index, share) in plan.shares.iter().enumerate() {
        let (machine, nfa, reports) = match (&share.engine, alphabet) {
            (Engine::Machine(scanner), Some(alphabet)) => {
                let machine =
                    scan::machine(&mut module, &format!("scan_{index}"), scanner, alphabet);
                (Some(machine), None, tables::reports(&scanner.ofa.reports))
            }
            (Engine::Nfa(nfa), _) => {
                (None, Some(nfa::nfa(nfa, &plan.sets, plan.haystack)), tables::reports(&[]))
            }
            (Engine::Machine(_), None) => unreachable!("a machine has an alphabet"),
        };
        let (machine, nfa) = (optional(machine), optional(nfa));
        let filter = optional(share.filter.as_ref().map(filter::filter));
        let bit = |member: &Member| 1u64.checked_shl(member.0).unwrap_or(0);
        let mask = Literal::byte_string(&share.members.iter().map(bit).sum::<u64>().to_le_bytes());
        shares.push(quote! {
            Share {
                ends: Ends { alphabet: ALPHABET, machine: #machine, filter: #filter, bits: None, nfa: #nfa },
                reports: #reports,
                mask: u64::from_le_bytes(*#mask),
            }
        });
    }
    let gate = optional(plan.gate.as_ref().map(filter::gate));
    let (patterns, flavor) = (&plan.patterns, flavor(plan.haystack));
    module.items.extend(quote! {
        static SHARES: &[Share] = &[#(#shares),*];
        static PROGRAM: SetProgram =
            SetProgram { patterns: &[#(#patterns),*], shares: SHARES, gate: #gate }.checked();

        pub const SET: &#flavor::RegexSet = &#flavor::regex_set(&PROGRAM);
    });
    module.finish(runtime, &name("SET"))
}

fn flavor(haystack: Haystack) -> Ident {
    name(match haystack {
        Haystack::Text => "for_text",
        Haystack::Bytes => "for_bytes",
    })
}

fn name(text: &str) -> Ident {
    Ident::new(text, Span::call_site())
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

/// A table as one token, however long it is.
fn words(words: &[u32]) -> TokenStream {
    let mut bytes = Vec::with_capacity(4 * words.len());
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    let bytes = Literal::byte_string(&bytes);
    quote!(Words::new(#bytes))
}
