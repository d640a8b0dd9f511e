//! An anchored DFA, with or without tags, as code.
//!
//! A state that only one other leads to is written inside that one. The others follow one another,
//! each after a block that a `break` leaves, so only a way back goes through the outer `match`.
//! Registers are local variables.

use super::module::Module;
use super::switch::{Classes, Subject, Switch};
use super::text;
use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;
use crate::dfa::{DEAD, Dfa, Edge, Source};
use crate::ids::{AcceptId, Id, PartId, StateId, Tag};
use crate::options::{Haystack, Options};
use crate::prior;

/// Keeps the nesting within what rustc and a reader take easily.
const MAX_NESTING: usize = 20;
/// A run that a byte ends with less than this chance is passed with vectors.
const RARE_EXIT: f64 = 0.1;
/// So many states in a row that each go on with one byte, or with one class, are passed at once.
const SHORTEST_CHAIN: usize = 3;
const EXIT: &str = "break 'walk;";

/// Writes the code, and gives a reference to it.
pub fn walker(
    module: &mut Module,
    (id, dfa): (PartId, &Dfa),
    (alphabet, name): (&Alphabet, &str),
    tags: usize,
    options: &Options,
) -> String {
    let classes = Classes::new(alphabet);
    let shapes: Vec<_> = (0..dfa.rows())
        .map(|state| Shape::new(dfa, StateId::new(state), alphabet, &classes))
        .collect();
    let mut parents = vec![0; dfa.rows()];
    for (state, shape) in shapes.iter().enumerate() {
        shape
            .targets()
            .filter(|next| next.index() != state)
            .for_each(|next| parents[next.index()] += 1);
    }
    dfa.starts.iter().for_each(|start| parents[start.index()] += 2);
    let mut writer = Writer {
        module,
        dfa,
        alphabet: name.trim_start_matches('&'),
        tags,
        has_vectors: options.simd,
        ranks: ranks(dfa, &shapes),
        classes,
        shapes: &shapes,
        parents,
        outer: Vec::new(),
        entries: Vec::new(),
        top: DEAD,
        goes_back: false,
    };
    let code = writer.code();
    let method = format!(
        "fn walk(&self, bytes: &[u8], mut at: usize, tags: &mut [Slot], goal: Goal) -> Walk {{ {code} }}"
    );
    module.code(id, ("Walk", "WalkCode"), &method)
}

/// How a state is written.
struct Shape {
    /// Bytes that leave everything as it is, and so are passed before the `match`.
    run: ByteSet,
    switch: Switch<Edge>,
    is_final: bool,
    /// The bytes with which it goes on, and where to, if it does nothing else.
    link: Option<(ByteSet, StateId)>,
}

impl Shape {
    fn new(dfa: &Dfa, state: StateId, alphabet: &Alphabet, classes: &Classes) -> Self {
        let (row, is_final) = (dfa.row(state), dfa.is_final(state));
        let staying: Vec<_> =
            (0..dfa.columns).map(|symbol| Self::stays(dfa, state, symbol)).collect();
        let stays = |symbol: usize| staying[symbol];
        let symbols = || 0..dfa.columns;
        let mut run: ByteSet = symbols()
            .filter(|&symbol| stays(symbol))
            .map(|symbol| classes.of_symbol(symbol))
            .collect();
        // In valid UTF-8, a run that takes every wide character need not decode them.
        let takes_wide = alphabet.chars.is_some()
            && alphabet.haystack == Haystack::Text
            && symbols().all(|symbol| stays(symbol) || !classes.is_wide[symbol]);
        if takes_wide {
            run = run.union(ByteSet::NON_ASCII);
        }
        let is_left = |&symbol: &usize| !stays(symbol) || (classes.is_wide[symbol] && !takes_wide);
        let edges = symbols().filter(is_left).map(|symbol| (symbol, row[symbol]));
        let switch = Switch::new(edges, classes, |edge| edge.next != DEAD);
        let link = match &switch.arms[..] {
            [live, dead] | [dead, live]
                if run.is_empty()
                    && dead.edge == Edge::to(DEAD)
                    && live.edge == Edge::to(live.edge.next)
                    && !classes.has_wide(live) =>
            {
                Some((classes.bytes(live), live.edge.next))
            }
            _ => None,
        };
        Self { run, switch, is_final, link }
    }

    /// Whether a symbol leaves everything as it is. In a final state, the next report replaces its own.
    fn stays(dfa: &Dfa, state: StateId, symbol: usize) -> bool {
        let edge = dfa.row(state)[symbol];
        symbol != dfa.end()
            && edge.next == state
            && edge.moves.is_none()
            && (edge.accept.is_none() || dfa.is_final(state))
    }

    fn targets(&self) -> impl Iterator<Item = StateId> {
        self.switch.arms.iter().map(|arm| arm.edge.next)
    }
}

/// Each state's place in reverse postorder, in which only the edge that closes a loop leads back.
fn ranks(dfa: &Dfa, shapes: &[Shape]) -> Vec<usize> {
    let (mut ranks, mut is_seen, mut left) =
        (vec![0; dfa.rows()], vec![false; dfa.rows()], dfa.rows());
    let mut stack: Vec<_> = dfa.starts.iter().map(|&start| (start, false)).collect();
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            left -= 1;
            ranks[state.index()] = left;
        } else if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(shapes[state.index()].targets().map(|next| (next, false)));
        }
    }
    ranks
}

struct Writer<'a> {
    module: &'a mut Module,
    dfa: &'a Dfa,
    alphabet: &'a str,
    tags: usize,
    has_vectors: bool,
    classes: Classes,
    shapes: &'a [Shape],
    /// For each state, how many arms of other states lead to it. A start counts double.
    parents: Vec<usize>,
    ranks: Vec<usize>,
    /// The states that have a block, and those of them that the outer `match` leads to.
    outer: Vec<StateId>,
    entries: Vec<StateId>,
    /// The one whose block is being written.
    top: StateId,
    goes_back: bool,
}

impl Writer<'_> {
    fn code(&mut self) -> String {
        let start = self.start();
        let mut blocks = Vec::new();
        while let Some(&top) = self.outer.get(blocks.len()) {
            self.top = top;
            blocks.push((top, self.state(top, 0)));
        }
        blocks.sort_by_key(|block| self.ranks[block.0.index()]);

        let jump = |state: &StateId| format!("break 's{}", state.0);
        let (first, dispatch) = match &self.entries[..] {
            [only] if self.dfa.has_one_start() && !self.goes_back => (String::new(), jump(only)),
            entries => {
                let arms = entries.iter().map(|state| format!("{} => {},", state.0, jump(state)));
                (
                    format!("let mut state = {start};"),
                    format!("match state {{ {} _ => break 'walk }}", text::list(arms, "")),
                )
            }
        };
        let labels =
            text::list(blocks.iter().rev().map(|block| format!("'s{}: {{", block.0.0)), "");
        let blocks = text::list(blocks.iter().map(|block| format!("}} {}", block.1)), "");
        let registers = text::list(
            (0..self.dfa.registers).map(|index| format!("let mut r{index} = UNSET;")),
            "",
        );
        format!(
            "let (mut end, mut found) = (UNSET, [UNSET; {}]); {registers} {first}
            'walk: loop {{ {labels} {dispatch} {blocks} }}
            finish(end, at, found, tags)",
            self.tags
        )
    }

    /// The number of the first state.
    fn start(&mut self) -> String {
        let starts =
            Switch::new(self.dfa.starts.iter().copied().enumerate(), &self.classes, |_| false);
        for arm in starts.arms.iter().filter(|arm| arm.edge != DEAD) {
            self.enter(arm.edge);
        }
        let (edge, inner) =
            self.dfa.starts.split_last().expect("the edge of the input is a symbol");
        if self.dfa.has_one_start() {
            edge.0.to_string()
        } else if inner.iter().all(|start| *start == inner[0]) {
            format!("if at == 0 {{ {} }} else {{ {} }}", edge.0, inner[0].0)
        } else {
            let states: Vec<_> = starts.arms.iter().map(|arm| arm.edge.0.to_string()).collect();
            let arms = Switch { subject: Subject::Symbol, ..starts }.arms(&self.classes, &states);
            format!("match {}.before(bytes, at) {{ {arms} }}", self.alphabet)
        }
    }

    /// Gives a state a block, and an arm in the outer `match`.
    fn enter(&mut self, state: StateId) {
        for list in [&mut self.outer, &mut self.entries] {
            if !list.contains(&state) {
                list.push(state);
            }
        }
    }

    /// Code that goes on in `state`.
    fn go_to(&mut self, state: StateId, nesting: usize) -> String {
        if state == DEAD {
            EXIT.to_owned()
        } else if state == self.top {
            "continue 'top;".to_owned()
        } else if self.parents[state.index()] == 1 && nesting < MAX_NESTING {
            self.state(state, nesting + 1)
        } else if self.ranks[state.index()] > self.ranks[self.top.index()] {
            if !self.outer.contains(&state) {
                self.outer.push(state);
            }
            format!("break 's{};", state.0)
        } else {
            self.enter(state);
            self.goes_back = true;
            format!("state = {}; continue 'walk;", state.0)
        }
    }

    fn state(&mut self, state: StateId, nesting: usize) -> String {
        let code = self.chain(state, nesting).unwrap_or_else(|| self.switch(state, nesting));
        if nesting == 0 && code.contains("continue 'top;") {
            format!("'top: loop {{ {code} }}")
        } else {
            code
        }
    }

    /// Passes the states in a row that spell a literal, or that repeat a class.
    fn chain(&mut self, first: StateId, nesting: usize) -> Option<String> {
        // Most tries fail at their first byte, which a `match` is quicker to see.
        let (bytes, mut next) =
            self.shapes[first.index()].link.filter(|_| !self.dfa.starts.contains(&first))?;
        let mut links = vec![bytes];
        while let Some((more, after)) = self.shapes[next.index()].link
            && self.parents[next.index()] == 1
            && (more == bytes || (more.len(), bytes.len()) == (1, 1))
        {
            links.push(more);
            next = after;
        }
        let test = match (links.len(), bytes.len()) {
            (..SHORTEST_CHAIN, _) => return None,
            (_, 1) => format!(
                "skip(bytes, &mut at, {})",
                text::bytes(&links.iter().flat_map(|link| link.iter()).collect::<Vec<_>>())
            ),
            (count, _) => format!("skip_members(bytes, &mut at, {count}, {})", self.members(bytes)),
        };
        Some(format!("if !{test} {{ {EXIT} }} {}", self.go_to(next, nesting)))
    }

    fn switch(&mut self, state: StateId, nesting: usize) -> String {
        let Shape { run, switch, is_final, .. } = &self.shapes[state.index()];
        let mut code = String::new();
        if *is_final && self.is_first_final(state) {
            code += "if let Goal::Any = goal { end = Slot(at); break 'walk; }";
        }
        if !run.is_empty() {
            code += &self.run(*run);
        }
        // A report is of no use if the next state is sure to replace it.
        let kept = |edge: &Edge| edge.accept.filter(|_| !self.shapes[edge.next.index()].is_final);
        let mut reports = switch.arms.iter().filter_map(|arm| kept(&arm.edge));
        let shared =
            reports.next().filter(|&first| *is_final && reports.all(|report| report == first));
        code.extend(shared.map(|accept| self.save(accept)));

        let bodies: Vec<_> = switch
            .arms
            .iter()
            .map(|arm| {
                let mut code = kept(&arm.edge)
                    .filter(|_| shared.is_none())
                    .map(|accept| self.save(accept))
                    .unwrap_or_default();
                if arm.edge.accept.is_some() && !is_final && arm.edge.next != DEAD {
                    code += "if let Goal::Any = goal { end = Slot(at); break 'walk; }";
                }
                code + &self.moves(arm.edge)
            })
            .collect();
        let step = if switch.subject == Subject::Symbol { "at = next;" } else { "at += 1;" };
        let bodies = switch.arms.iter().zip(bodies).map(|(arm, code)| match arm.edge.next {
            DEAD => code + EXIT,
            next if next == state => code + step + &self.wide_run(state),
            next => code + step + &self.go_to(next, nesting),
        });
        let bodies: Vec<_> = bodies.collect();
        let arms = || switch.arms(&self.classes, &bodies);
        let choice = match switch.subject {
            Subject::Nothing => bodies.concat(),
            Subject::Byte => format!("match byte_at(bytes, at) {{ {} }}", arms()),
            Subject::Symbol => format!(
                "let (symbol, next) = {}.step{}(bytes, at); match symbol {{ {} }}",
                self.alphabet,
                self.classes.suffix,
                arms()
            ),
        };
        code += &choice;
        if self.shapes[state.index()].targets().any(|next| next == state) {
            format!("loop {{ {code} }}")
        } else {
            code
        }
    }

    /// Whether a walk can get to this final state without having passed a match.
    fn is_first_final(&self, state: StateId) -> bool {
        let enters = |shape: &Shape| {
            shape.switch.arms.iter().any(|arm| arm.edge.next == state && arm.edge.accept.is_none())
        };
        self.dfa.starts.contains(&state) || self.shapes.iter().any(enters)
    }

    fn save(&self, accept: AcceptId) -> String {
        let (mut end, mut values) = (Source::Here, vec![Source::Unset; self.tags]);
        for &(tag, value) in &self.dfa.accepts[accept.index()].tags {
            *(if tag == Tag::END { &mut end } else { &mut values[tag.index()] }) = value;
        }
        let found = (self.tags > 0)
            .then(|| format!("found = [{}];", text::list(values.into_iter().map(source), ", ")));
        format!("end = {}; {}", source(end), found.unwrap_or_default())
    }

    fn moves(&self, edge: Edge) -> String {
        let Some(moves) = edge.moves.map(|moves| &self.dfa.moves[moves.index()]) else {
            return String::new();
        };
        let (targets, values) = (
            moves.iter().map(|m| source(Source::Register(m.0))),
            moves.iter().map(|m| source(m.1)),
        );
        if moves.len() > 1 && moves.iter().any(|(_, value)| matches!(value, Source::Register(_))) {
            return format!("({}) = ({});", text::list(targets, ", "), text::list(values, ", "));
        }
        text::list(targets.zip(values).map(|(target, value)| format!("{target} = {value};")), "")
    }

    fn run(&mut self, bytes: ByteSet) -> String {
        if self.has_vectors
            && prior::chance(bytes.complement().intersection(ByteSet::ASCII)) < RARE_EXIT
        {
            return format!("at = run_over(bytes, at, {});", text::bytes(&bytes.class()));
        }
        format!("at = run_while(bytes, at, {});", self.members(bytes))
    }

    /// Once a run has met a character outside ASCII, more are likely to follow.
    fn wide_run(&self, state: StateId) -> String {
        let stays = |symbol| Shape::stays(self.dfa, state, symbol);
        if !(0..self.dfa.end()).any(|symbol| stays(symbol) && self.classes.is_wide[symbol]) {
            return String::new();
        }
        let members: Vec<_> =
            (0..self.dfa.columns).map(|symbol| if stays(symbol) { b'x' } else { b'.' }).collect();
        format!("at = {}.run(bytes, at, {});", self.alphabet, text::bytes(&members))
    }

    fn members(&mut self, bytes: ByteSet) -> String {
        let mut members = [b'.'; 256];
        bytes.iter().for_each(|byte| members[usize::from(byte)] = b'x');
        self.module.constant("RUN", "&[u8; 256]", text::bytes(&members))
    }
}

fn source(source: Source) -> String {
    match source {
        Source::Unset => "UNSET".to_owned(),
        Source::Here => "Slot(at)".to_owned(),
        Source::Register(register) => format!("r{}", register.0),
    }
}
