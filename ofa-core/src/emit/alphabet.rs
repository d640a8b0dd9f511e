//! The tables that turn input into symbols.

use ofa_common::text::{BLOCK, DECODE, TWO_BYTE_END, run_entry};
use proc_macro2::TokenStream;
use quote::quote;

use super::module::Module;
use super::values::{bytes, number, optional, packed, small};
use crate::alphabet::{Alphabet, Chars, Classes, common};
use crate::base::ids::{Interner, to_u32};
use crate::base::options::Haystack;

/// Code points from here on are too rare in text for blocks of their own.
const BLOCKS_END: u32 = 0x1_0000;
const EAST_ASIA: usize = 0x3001;

/// Adds the alphabet of the machines that come next.
pub fn define(module: &mut Module, alphabet: &Alphabet) {
    let mut symbols = alphabet.bytes.clone();
    if let Some((chars, skip)) = alphabet.chars.as_ref().zip(alphabet.skip()) {
        if alphabet.haystack == Haystack::Text {
            symbols.resize(0xC0, skip);
            symbols.extend(chars.classes.by_lead().map(|symbol| symbol.unwrap_or(DECODE.into())));
        }
        symbols.resize(256, DECODE.into());
    }
    let chars = optional(alphabet.chars.as_ref().map(chars));
    let (symbols, end) = (small(&symbols), number(alphabet.end()));
    let value = quote!(Alphabet { symbols: #symbols, end: #end, chars: #chars });
    module.alphabet = Some(module.define("ALPHABET", "Alphabet", &value));
}

fn chars(Chars { classes, invalid, trailing }: &Chars) -> TokenStream {
    let (table, symbols) = match classes {
        Classes::Common(symbols) => (quote!(COMMON), small(symbols)),
        Classes::Own(runs) => {
            let mut symbols = Interner::<usize, usize>::default();
            let runs: Vec<_> =
                runs.iter().map(|(start, symbol)| (*start, symbols.intern(symbol))).collect();
            (table(&runs), small(symbols.values()))
        }
    };
    let (invalid, trailing) = (number(*invalid), small(trailing));
    quote!(Chars { table: &#table, symbols: #symbols, invalid: #invalid, trailing: #trailing })
}

/// The runtime's table of the classes that most patterns make do with.
pub fn common_chars() -> TokenStream {
    table(common::runs())
}

/// `runs` are the first code point and the class of each.
fn table(runs: &[(u32, usize)]) -> TokenStream {
    let class = |run: &(u32, usize)| run.1.to_le_bytes()[0];
    let listed = runs.partition_point(|run| run.0 < BLOCKS_END);
    let mut classes = Vec::new();
    for pair in runs[..listed].windows(2) {
        classes.resize(pair[1].0 as usize, class(&pair[0]));
    }
    // The scripts of East Asia have their punctuation at the very end.
    let end = if classes.len() > EAST_ASIA {
        BLOCKS_END as usize
    } else {
        classes.len().next_multiple_of(BLOCK)
    };
    classes.resize(end.max(TWO_BYTE_END), class(&runs[listed - 1]));

    let (mut blocks, mut index) = (Interner::<usize, &[u8]>::default(), Vec::<u8>::new());
    for block in classes.chunks(BLOCK) {
        let known = index.last().copied().filter(|&last| blocks[usize::from(last)] == block);
        let Some(number) = known.or_else(|| u8::try_from(blocks.intern(&block)).ok()) else {
            break;
        };
        index.push(number);
    }
    let beyond = runs.partition_point(|run| run.0 <= to_u32(index.len() * BLOCK)).saturating_sub(1);
    let runs: Vec<_> = runs[beyond..].iter().map(|run| run_entry(run.0, class(run))).collect();
    let (index, blocks) = (bytes(&index), bytes(&blocks.values().concat()));
    let (two_byte, runs) = (bytes(&classes[..TWO_BYTE_END]), packed(&runs));
    quote!(CharTable { two_byte: #two_byte, index: #index, blocks: #blocks, runs: #runs })
}
