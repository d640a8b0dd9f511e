//! Writes the tables that turn input into symbols.

use ofa_common::text::{BLOCK, DECODE, TWO_BYTE_END, run_entry};
use proc_macro2::TokenStream;
use quote::quote;

use super::module::Module;
use super::values::{bytes, narrow_bytes, number, optional, packed};
use crate::alphabet::{Alphabet, Chars, Classes, common};
use crate::base::ids::{Interner, to_u32};
use crate::base::options::Haystack;

/// Code points from here on are too rare in text for blocks of their own.
const BLOCKS_END: u32 = 0x1_0000;
/// A table that tells characters apart beyond this one is taken to be for the scripts of East Asia.
const EAST_ASIA: usize = 0x3001;
/// In UTF-8, the bytes from 0x80 up to this one continue a character, and the others begin one.
const FIRST_LEAD_BYTE: usize = 0xC0;

/// Adds the alphabet of the machines that come next.
pub fn define(module: &mut Module, alphabet: &Alphabet) {
    let mut symbols = alphabet.bytes.clone();
    if let Some((chars, skip)) = alphabet.chars.as_ref().zip(alphabet.skip()) {
        if alphabet.haystack == Haystack::Text {
            symbols.resize(FIRST_LEAD_BYTE, skip);
            symbols.extend(chars.classes.by_lead().map(|symbol| symbol.unwrap_or(DECODE.into())));
        }
        symbols.resize(256, DECODE.into());
    }
    let chars = optional(alphabet.chars.as_ref().map(chars));
    let symbols = narrow_bytes(&symbols);
    let end = number(alphabet.end());
    let value = quote!(Alphabet { symbols: #symbols, end: #end, chars: #chars });
    module.alphabet = Some(module.define("ALPHABET", "Alphabet", &value));
}

fn chars(Chars { classes, invalid, trailing }: &Chars) -> TokenStream {
    let (table, symbols) = match classes {
        Classes::Common(symbols) => (quote!(COMMON), narrow_bytes(symbols)),
        Classes::Own(runs) => {
            let mut symbols = Interner::<usize, usize>::default();
            let runs: Vec<_> =
                runs.iter().map(|(start, symbol)| (*start, symbols.intern(symbol))).collect();
            (table(&runs), narrow_bytes(symbols.values()))
        }
    };
    let invalid = number(*invalid);
    let trailing = narrow_bytes(trailing);
    quote!(Chars { table: &#table, symbols: #symbols, invalid: #invalid, trailing: #trailing })
}

/// The runtime's table of the classes that most patterns make do with.
pub fn common_chars() -> TokenStream {
    table(common::runs())
}

/// The runtime's `CharTable`. Each of `runs` is the first code point of a run, and its class.
///
/// Low code points are looked up in blocks, of which equal ones are shared. The others are searched for
/// among the runs.
fn table(runs: &[(u32, usize)]) -> TokenStream {
    let classes = listed_classes(runs);
    let mut blocks = Interner::<usize, &[u8]>::default();
    let mut index = Vec::<u8>::new();
    for block in classes.chunks(BLOCK) {
        // Most blocks equal the one before, which spares hashing them.
        let known = index.last().copied().filter(|&last| blocks[usize::from(last)] == block);
        let Some(number) = known.or_else(|| u8::try_from(blocks.intern(&block)).ok()) else {
            break;
        };
        index.push(number);
    }
    let index_end = to_u32(index.len() * BLOCK);
    let beyond = runs.partition_point(|run| run.0 <= index_end).saturating_sub(1);
    let runs: Vec<_> = runs[beyond..].iter().map(|run| run_entry(run.0, class(run))).collect();

    let two_byte = bytes(&classes[..TWO_BYTE_END]);
    let index = bytes(&index);
    let blocks = bytes(&blocks.values().concat());
    let runs = packed(&runs);
    quote!(CharTable { two_byte: #two_byte, index: #index, blocks: #blocks, runs: #runs })
}

/// The class of each code point, as far as blocks are wanted.
fn listed_classes(runs: &[(u32, usize)]) -> Vec<u8> {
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
    classes
}

fn class(run: &(u32, usize)) -> u8 {
    run.1.to_le_bytes()[0]
}
