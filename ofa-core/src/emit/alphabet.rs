//! The tables that turn input into symbols.

use ofa_format::text::{BLOCK, DECODE, TWO_BYTE_END, run_entry};

use super::module::Module;
use super::text;
use crate::alphabet::{Alphabet, Chars, Classes, common};
use crate::ids::{Interner, word};
use crate::options::Haystack;

/// Code points from here on are too rare in text for blocks of their own.
const BLOCKS_END: u32 = 0x1_0000;
const EAST_ASIA: usize = 0x3001;

/// A reference to the alphabet.
pub fn alphabet(module: &mut Module, alphabet: &Alphabet) -> String {
    let mut symbols = alphabet.bytes.clone();
    if let Some((chars, skip)) = alphabet.chars.as_ref().zip(alphabet.skip()) {
        if alphabet.haystack == Haystack::Text {
            symbols.resize(0xC0, skip);
            symbols.extend(chars.classes.by_lead().map(|symbol| symbol.unwrap_or(DECODE.into())));
        }
        symbols.resize(256, DECODE.into());
    }
    let chars = text::optional(alphabet.chars.as_ref().map(|own| chars(module, own)));
    let (symbols, end) = (text::small(&symbols), alphabet.end());
    module.fixed(
        "ALPHABET",
        "Alphabet",
        format!("Alphabet {{ symbols: {symbols}, end: {end}, chars: {chars} }}"),
    )
}

fn chars(module: &mut Module, Chars { classes, invalid, trailing }: &Chars) -> String {
    let (table, symbols) = match classes {
        Classes::Common(symbols) => ("&COMMON".to_owned(), text::small(symbols)),
        Classes::Own(runs) => {
            // Classes are numbered as they come, so that two alphabets can share the table.
            let mut symbols = Interner::<usize, usize>::default();
            let runs: Vec<_> =
                runs.iter().map(|(start, symbol)| (*start, symbols.intern(symbol))).collect();
            (module.fixed("CHARS", "CharTable", table(&runs)), text::small(symbols.values()))
        }
    };
    format!(
        "Chars {{ table: {table}, symbols: {symbols}, invalid: {invalid}, trailing: {} }}",
        text::small(trailing)
    )
}

/// The runtime's table of the classes that most patterns make do with.
pub fn common_chars() -> String {
    table(common::runs())
}

/// `runs` are the first code point and the class of each.
fn table(runs: &[(u32, usize)]) -> String {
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
    let beyond = runs.partition_point(|run| run.0 <= word(index.len() * BLOCK)).saturating_sub(1);
    let runs: Vec<_> = runs[beyond..].iter().map(|run| run_entry(run.0, class(run))).collect();
    let (index, blocks) = (text::bytes(&index), text::bytes(&blocks.values().concat()));
    let two_byte = text::bytes(&classes[..TWO_BYTE_END]);
    format!(
        "CharTable {{ two_byte: {two_byte}, index: {index}, blocks: {blocks}, runs: {} }}",
        text::words(&runs)
    )
}
