//! Machines as static tables.

use ofa_format::table::{CursorCell, IDLE_ROOT, RestartCell, ScanCell, WalkCell};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::values::{bytes, words};
use crate::base::ids::{AcceptId, Id, Member, NodeId, word};
use crate::dfa::{Dfa, Edge, Restarts};
use crate::ofa::Ofa;
use crate::plan::Form;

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

/// The row of each node. A row's header is the word before it.
fn rows(ofa: &Ofa) -> Vec<usize> {
    (0..ofa.nodes.len()).map(|index| index * ofa.stride() + 1).collect()
}

/// The cells for several cursors, and the row of each node.
pub fn cursors(ofa: &Ofa, form: Form) -> (TokenStream, Vec<usize>) {
    let forward = if let Form::Cursors(forward) = form { forward } else { NodeId(0) };
    let (rows, mut cells) = (rows(ofa), Vec::new());
    let row = |index: usize| u16::try_from(rows[index]).expect("the plan has bounded the table");
    let half = |index: usize| index >= forward.index();
    let states = ofa
        .nodes
        .iter()
        .enumerate()
        .filter_map(|(index, node)| Some(((node.root?.state, half(index)), row(index))));
    let roots: FxHashMap<_, _> = states.collect();
    for (index, node) in ofa.nodes.iter().enumerate() {
        cells.push(node.root.map_or(0, |root| {
            let twin = roots.get(&(root.state, !half(index))).copied().unwrap_or(0);
            u32::from_le_bytes(
                CursorCell::header(twin, root.lookahead.to_le_bytes()[0], root.idle).0,
            )
        }));
        cells.extend(node.edges.iter().map(|edge| {
            // Only the end of the input leads nowhere, and any root will do after that.
            let next = edge.next.unwrap_or(NodeId(0));
            if form == Form::SetCursors {
                let report =
                    report(edge.report).try_into().expect("the plan has bounded the reports");
                return u32::from_le_bytes(CursorCell::of_set(row(next.index()), report).0);
            }
            let offset = ofa.offset(node, next).try_into().expect("a window is short");
            let level = edge.report.map(|_| node.level.to_le_bytes()[0]);
            u32::from_le_bytes(CursorCell::new(row(next.index()), offset, level).0)
        }));
    }
    (words(&cells), rows)
}

/// The cells and the extras, and the row of each node.
pub fn scan(ofa: &Ofa) -> ([TokenStream; 2], Vec<usize>) {
    let (rows, mut cells, mut extras) = (rows(ofa), Vec::new(), vec![0; 3]);
    let mut places = FxHashMap::default();
    for node in &ofa.nodes {
        cells.push(word(
            node.root.map_or(0, |root| root.lookahead + if root.idle { IDLE_ROOT } else { 0 }),
        ));
        for edge in &node.edges {
            let plain =
                edge.next.map(|next| ScanCell::new(rows[next.index()], ofa.offset(node, next)));
            let cell = match (plain, edge.report) {
                (Some(cell), None) => cell,
                (None, None) => ScanCell::special(0),
                (_, Some(_)) => {
                    let extra = [
                        word(plain.unwrap_or(ScanCell::DEAD).0),
                        report(edge.report),
                        word(node.level),
                    ];
                    *places.entry(extra).or_insert_with(|| {
                        extras.extend(extra);
                        ScanCell::special(extras.len() - extra.len())
                    })
                }
            };
            cells.push(word(cell.0));
        }
    }
    ([words(&cells), words(&extras)], rows)
}

pub fn anchored(dfa: &Dfa, alphabet: Option<&Ident>) -> TokenStream {
    let cell = |edge: &Edge| {
        let cell = WalkCell::to(edge.next.index() * dfa.columns);
        word(if edge.accept.is_some() { cell.accepting() } else { cell }.0)
    };
    let cells: Vec<_> = dfa.edges.iter().map(cell).collect();
    let starts = &dfa.starts[..if dfa.has_one_start() { 1 } else { dfa.columns }];
    let starts: Vec<_> = starts.iter().map(|start| word(start.index() * dfa.columns)).collect();
    let (starts, cells) = (words(&starts), words(&cells));
    quote!(DfaTable { alphabet: &#alphabet, starts: #starts, cells: #cells })
}

pub fn restarts(
    Restarts { columns, edges, starts }: &Restarts,
    alphabet: Option<&Ident>,
) -> TokenStream {
    let row =
        |state: usize| u16::try_from(state * columns).expect("the plan has bounded the table");
    let cells = edges.iter().flat_map(|&(next, event)| RestartCell::new(row(next), event).0);
    let count = if starts.iter().all(|start| *start == starts[0]) { 1 } else { starts.len() };
    let starts: Vec<_> = starts[..count].iter().map(|&start| row(start).into()).collect();
    let (starts, cells) = (words(&starts), bytes(&cells.collect::<Vec<_>>()));
    quote!(Restarts { alphabet: &#alphabet, starts: #starts, cells: #cells })
}
