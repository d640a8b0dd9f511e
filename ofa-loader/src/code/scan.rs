//! Stands in for an OFA's `match`.

use ofa::__private::{Alphabet, OfaBody, Scan, Stop, Timing, char_end};
use ofa_core::inspect::Code;
use ofa_core::inspect::automata::{Node, Ofa};

use crate::module::Value;
use crate::reads::byte_at;
use crate::value::leak;

struct Interpreter {
    alphabet: &'static Alphabet,
    ofa: Ofa,
    /// The node of each state of the code.
    roots: Vec<usize>,
    /// For each node that is a root, its state in the code.
    states: Vec<usize>,
}

pub fn scan(value: Value<'_>) -> &'static dyn OfaBody {
    let Code::Scan(ofa) = value.code() else { value.unknown() };
    let nodes = 0..ofa.nodes.len();
    let roots: Vec<_> = nodes.clone().filter(|&node| ofa.nodes[node].root.is_some()).collect();
    let states = nodes.map(|node| roots.partition_point(|&root| root < node)).collect();
    leak(Interpreter { alphabet: value.alphabet(), ofa: ofa.clone(), roots, states })
}

impl OfaBody for Interpreter {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        let (bytes, state, mut last) = scan.resume();
        let mut index = self.roots[state];
        loop {
            let node @ Node { level, root, edges } = &self.ofa.nodes[index];
            let symbol = |level: usize| {
                self.alphabet.symbol(byte_at(bytes, last - level), bytes, last - level)
            };
            let edge = match root {
                Some(root) if root.idle && last >= scan.idle_stop => {
                    return scan.rest(self.states[index], last, root.lookahead);
                }
                Some(_) if last >= scan.stop => return scan.pause(self.states[index], last),
                Some(root) if root.width > 1 => {
                    self.ofa.after(node, &(0..root.width).map(symbol).collect::<Vec<_>>())
                }
                _ => edges[symbol(*level)],
            };
            if let Some(report) = edge.report {
                let end = match self.ofa.timing {
                    Timing::Delayed => last,
                    Timing::Prompt if self.alphabet.chars.is_some() => char_end(bytes, last),
                    Timing::Prompt => last + 1,
                };
                scan.report(end, u64::from(report.0) + 1);
            }
            let Some(next) = edge.next else { return scan.die(last) };
            last += self.ofa.node(next).root.map_or(0, |root| root.lookahead);
            index = next.0 as usize;
        }
    }
}
