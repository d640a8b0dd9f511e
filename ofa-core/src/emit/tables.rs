//! Writes machines as static tables, in the format of [`ofa_common::table`].

use ofa_common::table::{Cell, Header, MAX_ROWS};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::values::{bytes, number, packed};
use crate::base::ids::{AcceptId, Id, Member, NodeId, to_u32};
use crate::dfa::{Dfa, Restarts};
use crate::ofa::Ofa;

/// A report's number in generated code, where 0 is none.
pub fn report(report: Option<AcceptId>) -> u32 {
    report.map_or(0, |accept| accept.0 + 1)
}

/// The members of each report as one table: where each list starts, then where the last ends, then the lists.
pub fn reports(reports: &[Vec<Member>]) -> TokenStream {
    let mut table = vec![to_u32(reports.len() + 1)];
    for (index, members) in reports.iter().enumerate() {
        table.push(table[index] + to_u32(members.len()));
    }
    table.extend(reports.iter().flatten().map(|member| member.0));
    packed(&table)
}

/// A cell whose state has yet to be turned into a row. State 0 is dead.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub state: usize,
    pub label: u16,
}

/// An expression for the runtime's `Table`, and the numbers of its rows.
pub struct Table {
    pub value: TokenStream,
    /// The difference between the numbers of two rows that follow one another.
    stride: usize,
}

impl Table {
    /// `steps` are the cells of all rows but the dead one.
    ///
    /// A row's number has to fit 16 bits. In a large table, it is the index of the row's first cell shifted
    /// right, and rows are padded to suit.
    pub fn new(columns: usize, steps: impl Iterator<Item = Step>) -> Self {
        let steps: Vec<_> = steps.collect();
        let rows = steps.chunks(columns);
        let fits = |shift: &usize| (1 + rows.len()) * columns.div_ceil(1 << shift) <= MAX_ROWS;
        let shift = (0..usize::from(u8::MAX)).find(fits).expect("the plan has bounded the table");
        let stride = columns.div_ceil(1 << shift);
        let row_bytes = size_of::<Cell>() * (stride << shift);
        let mut cells = vec![0; row_bytes];
        for row in rows {
            cells
                .extend(row.iter().flat_map(|it| Cell::new(narrow(it.state * stride), it.label).0));
            cells.resize(cells.len().next_multiple_of(row_bytes), 0);
        }
        let cells = bytes(&cells);
        let shift = number(shift);
        Self { value: quote!(Table { cells: Packed(#cells), shift: #shift }), stride }
    }

    pub fn row(&self, state: usize) -> usize {
        state * self.stride
    }

    /// This table as the runtime's `DfaTable`. `starts` has a state for each symbol before the start.
    pub fn dfa(&self, mut starts: Vec<usize>, alphabet: Option<&Ident>) -> TokenStream {
        if starts.iter().all(|&start| start == starts[0]) {
            starts.truncate(1);
        }
        let starts = packed(&starts.into_iter().map(|it| to_u32(self.row(it))).collect::<Vec<_>>());
        let table = &self.value;
        quote!(DfaTable { alphabet: &#alphabet, starts: #starts, table: #table })
    }
}

/// Converts a number that the plan has made sure will fit.
pub fn narrow<T: TryFrom<U>, U>(value: U) -> T {
    T::try_from(value).ok().expect("the plan has bounded the table")
}

/// The table of an OFA, with a [`Header`] in front of each row. The state of a node is one more than its index.
///
/// A table for cursors may have each state twice: with its trie before the node `forward`, and without from
/// there on. The header of each root then leads to its twin in the other half.
pub fn ofa(ofa: &Ofa, forward: NodeId) -> Table {
    let is_forward = |index: usize| index >= forward.index();
    let nodes = || ofa.nodes.iter().enumerate();
    let roots: FxHashMap<_, _> = nodes()
        .filter_map(|(index, node)| Some(((node.root?.state, is_forward(index)), index + 1)))
        .collect();
    let steps = nodes().flat_map(|(index, node)| {
        let twin = node.root.and_then(|root| roots.get(&(root.state, !is_forward(index))).copied());
        let lookahead = node.root.map_or(1, |root| root.lookahead);
        let is_idle = node.root.is_some_and(|root| root.idle);
        let label = Header::label(narrow(lookahead), is_idle, narrow(node.level));
        let edges = node.edges.iter().map(|edge| {
            let report = report(edge.report);
            let label = match edge.next.map_or(1, |next| ofa.offset(node, next)) {
                1 => narrow(report),
                offset => Cell::moving(narrow(report), narrow(offset - 1)),
            };
            Step { state: edge.next.map_or(0, |next| next.index() + 1), label }
        });
        [Step { state: twin.unwrap_or(0), label }].into_iter().chain(edges)
    });
    Table::new(ofa.stride(), steps)
}

/// The `DfaTable` of a DFA that only reports whether a match ends.
pub fn anchored(dfa: &Dfa, alphabet: Option<&Ident>) -> TokenStream {
    let edges = dfa.states().flat_map(|state| dfa.row(state));
    let steps =
        edges.map(|edge| Step { state: edge.next.index(), label: edge.accept.is_some().into() });
    Table::new(dfa.columns, steps)
        .dfa(dfa.starts.iter().map(|start| start.index()).collect(), alphabet)
}

/// The runtime's `Restarts`. Its rows have an empty header, since cursors step them.
pub fn restarts(restarts: &Restarts, alphabet: Option<&Ident>) -> TokenStream {
    let steps = restarts.edges.chunks(restarts.columns).flat_map(|edges| {
        let edges =
            edges.iter().map(|&(next, event)| Step { state: next + 1, label: event as u16 });
        [Step::default()].into_iter().chain(edges)
    });
    let starts = restarts.starts.iter().map(|start| start + 1).collect();
    let dfa = Table::new(1 + restarts.columns, steps).dfa(starts, alphabet);
    quote!(Restarts(#dfa))
}
