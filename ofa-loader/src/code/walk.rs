//! Stands in for the code of an anchored DFA.

use ofa::__private::{Alphabet, Anchored, Goal, Slot, UNSET, Walk};
use ofa_core::inspect::Code;
use ofa_core::inspect::automata::{DEAD, Dfa, Source, Tag};

use crate::module::Value;
use crate::value::leak;

struct Interpreter {
    alphabet: &'static Alphabet,
    dfa: Dfa,
    tags: usize,
}

pub fn walk(value: Value<'_>) -> &'static dyn Anchored {
    let Code::Walk { dfa, tags } = value.code() else { value.unknown() };
    leak(Interpreter { alphabet: value.alphabet(), dfa: dfa.clone(), tags })
}

impl Anchored for Interpreter {
    fn walk(&self, bytes: &[u8], mut at: usize, tags: &mut [Slot], goal: Goal) -> Walk {
        let Self { alphabet, dfa, .. } = self;
        let tags = tags.get_mut(..self.tags).unwrap_or_default();
        let (mut state, mut end) = (dfa.starts[alphabet.before(bytes, at)], UNSET);
        let (mut registers, mut old) = (vec![UNSET; dfa.registers], Vec::new());
        while state != DEAD {
            let (symbol, next) = alphabet.step(bytes, at);
            let edge = dfa.row(state)[symbol];
            let value = |registers: &[Slot], source| match source {
                Source::Unset => UNSET,
                Source::Here => Slot(at),
                Source::Register(register) => registers[register.0 as usize],
            };
            if let Some(accept) = edge.accept {
                end = Slot(at);
                if goal == Goal::Any {
                    break;
                }
                tags.fill(UNSET);
                for &(tag, source) in &dfa.accepts[accept.0 as usize].tags {
                    if tag == Tag::END {
                        end = value(&registers, source);
                    } else if let Some(slot) = tags.get_mut(tag.0 as usize) {
                        *slot = value(&registers, source);
                    }
                }
            }
            if let Some(moves) = edge.moves {
                old.clone_from(&registers);
                for &(register, source) in &dfa.moves[moves.0 as usize] {
                    registers[register.0 as usize] = value(&old, source);
                }
            }
            state = edge.next;
            at = if state == DEAD { at } else { next };
        }
        Walk { end, at }
    }
}
