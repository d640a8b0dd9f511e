//! Machines as static tables.

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::{number, words};
use crate::dfa::{DEAD, Dfa, Edge, GIVE_UP, Source};
use crate::ids::{AcceptId, Id, Member, StateId, word};
use crate::ofa::Ofa;

/// Marks a cell that is an index into the extras.
const SPECIAL: u32 = 1 << 31;
const ROW_BITS: u32 = 22;
const OFFSET_BIAS: isize = 64;
const IDLE: u32 = 1 << 8;

/// A report's number in generated code, where 0 is none.
pub fn report(report: Option<AcceptId>) -> u32 {
    report.map_or(0, |accept| accept.0 + 1)
}

/// Where each report's members start, then where the last one's end, then the members.
pub fn reports(reports: &[Vec<Member>]) -> TokenStream {
    let mut table = vec![word(reports.len() + 1)];
    for (index, members) in reports.iter().enumerate() {
        table.push(table[index] + word(members.len()));
    }
    table.extend(reports.iter().flatten().map(|member| member.0));
    words(&table)
}

/// What does not fit in a cell. Index 0 is left free, to mean none.
struct Extras {
    words: Vec<u32>,
    places: FxHashMap<Vec<u32>, u32>,
}

impl Extras {
    fn new() -> Self {
        Self { words: vec![0], places: FxHashMap::default() }
    }

    fn add(&mut self, entry: Vec<u32>) -> u32 {
        *self.places.entry(entry).or_insert_with_key(|entry| {
            self.words.extend(entry);
            word(self.words.len() - entry.len())
        })
    }

    fn assignments(&mut self, pairs: impl ExactSizeIterator<Item = (u32, Source)>) -> u32 {
        let mut entry = vec![word(pairs.len())];
        for (target, source) in pairs {
            entry.push(target);
            entry.push(match source {
                Source::Unset => 0,
                Source::Here => 1,
                Source::Register(register) => 2 + register.0,
            });
        }
        self.add(entry)
    }

    fn table(&self, cells: &[u32]) -> TokenStream {
        let (cells, extras) = (words(cells), words(&self.words));
        quote!(Table { cells: #cells, extras: #extras })
    }
}

/// The table, and the row of each node. A row's header is the word before it.
pub fn scan(ofa: &Ofa) -> (TokenStream, Vec<usize>) {
    let stride = ofa.nodes.first().map_or(0, |node| node.edges.len()) + 1;
    let rows: Vec<usize> = (0..ofa.nodes.len()).map(|index| index * stride + 1).collect();
    let (mut cells, mut extras) = (Vec::new(), Extras::new());
    let dead = SPECIAL | extras.add(vec![0, 0, 0]);
    for node in &ofa.nodes {
        cells.push(
            node.root.map_or(0, |root| word(root.lookahead) | if root.idle { IDLE } else { 0 }),
        );
        for edge in &node.edges {
            let cell = edge.next.map_or(0, |next| {
                let offset = (ofa.offset(node, next) + OFFSET_BIAS).cast_unsigned();
                word(offset) << ROW_BITS | word(rows[next.index()])
            });
            cells.push(match edge.report {
                Some(_) => SPECIAL | extras.add(vec![cell, report(edge.report), word(node.level)]),
                None if cell == 0 => dead,
                None => cell,
            });
        }
    }
    (extras.table(&cells), rows)
}

pub fn walk(dfa: &Dfa) -> TokenStream {
    let mut extras = Extras::new();
    let accepts = dfa.accepts.iter();
    let accepts: Vec<u32> = accepts
        .map(|accept| extras.assignments(accept.tags.iter().map(|&(tag, from)| (tag.0, from))))
        .collect();
    let lists = dfa.moves.iter();
    let lists: Vec<u32> = lists
        .map(|moves| extras.assignments(moves.iter().map(|&(to, from)| (to.0, from))))
        .collect();
    let dead = SPECIAL | extras.add(vec![0, 0, 0]);
    let mut cells = Vec::with_capacity(dfa.edges.len());
    for edge in &dfa.edges {
        cells.push(match *edge {
            Edge { next: DEAD, accept: None, .. } => dead,
            Edge { next, accept: None, moves: None } if next != GIVE_UP => row(dfa, next),
            Edge { next, accept, moves } => {
                let accept = accept.map_or(0, |accept| accepts[accept.index()]);
                let moves = moves.map_or(0, |moves| lists[moves.index()]);
                SPECIAL | extras.add(vec![row(dfa, next), accept, moves])
            }
        });
    }
    let (table, starts, scratch) = (extras.table(&cells), starts(dfa), number(2 * dfa.registers));
    quote!(Walker::Table(WalkTable { starts: #starts, table: #table, scratch: Scratch::of::<#scratch>() }))
}

pub fn reverse(dfa: &Dfa) -> TokenStream {
    let cell = |edge: &Edge| row(dfa, edge.next) << 1 | u32::from(edge.accept.is_some());
    let (cells, starts) = (words(&dfa.edges.iter().map(cell).collect::<Vec<_>>()), starts(dfa));
    quote!(Reverse { starts: #starts, cells: #cells })
}

fn row(dfa: &Dfa, state: StateId) -> u32 {
    state.0 * word(dfa.columns)
}

fn starts(dfa: &Dfa) -> TokenStream {
    let count = if dfa.has_one_start() { 1 } else { dfa.columns };
    words(&dfa.starts[..count].iter().map(|&start| row(dfa, start)).collect::<Vec<_>>())
}
