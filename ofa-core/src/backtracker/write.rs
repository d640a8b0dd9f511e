//! Works out the guards of the instructions, and writes their tables.

use ofa_format::backtrack::{Code, END_ENTRY, NONE, Op, Wide, second_bit};
use ofa_format::nfa::{Toward, Wanted};
use ofa_format::text::{Side, Truth};

use super::draft::{Draft, draft};
use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;
use crate::ids::{Id, Interner, OpId, SetId, word};
use crate::options::Haystack;
use crate::syntax::{Around, Expr, Greed, Repeat, Set, Sets};

pub struct Backtracker {
    pub ops: Vec<Op>,
    pub start: OpId,
    pub guard: u32,
    pub allowance: usize,
    pub classes: Vec<Class>,
    pub text: Vec<u8>,
    pub lists: Vec<u32>,
    /// The alphabet for the classes that list characters, which come first, and their rows.
    pub alphabet: Option<Alphabet>,
    pub members: Vec<u8>,
}

/// A class or a guard.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class {
    pub bytes: ByteSet,
    pub wide: Wide,
    /// The bits of the bytes that can come second under a guard.
    pub seconds: u64,
    /// The set whose characters it lists.
    listed: Option<SetId>,
}

/// `None` if the pattern is too large, or has a loop that may not advance. The regex crate's choice
/// among the passes of such a loop is not that of a backtracker. `allowance` is the steps that each
/// byte may take.
pub fn compile(
    expr: &Expr,
    sets: &Sets,
    haystack: Haystack,
    allowance: usize,
) -> Option<Backtracker> {
    let (drafts, start) = draft(expr, sets)?;
    let mut writer = Writer {
        sets,
        haystack,
        guards: Vec::new(),
        seconds: Vec::new(),
        classes: Interner::default(),
        text: Vec::new(),
        lists: Vec::new(),
    };
    writer.find_guards(&drafts);
    writer.find_seconds(&drafts);
    let mut listed = Vec::new();
    for draft in &drafts {
        if let Draft::One(set, _) | Draft::Run(set, ..) = *draft
            && writer.wide(set) == Wide::Listed
            && writer.class(set) == word(listed.len())
        {
            listed.push(set);
        }
    }
    let mut members = Vec::new();
    let alphabet = if listed.is_empty() {
        None
    } else {
        Some(Alphabet::for_sets(listed.clone(), sets, haystack)?)
    };
    if let Some(alphabet) = &alphabet {
        members.resize(listed.len() * (alphabet.end() + 1), b'.');
        for (row, &set) in members.chunks_mut(alphabet.end() + 1).zip(&listed) {
            alphabet.symbols(set).iter().for_each(|&symbol| row[symbol] = b'x');
        }
    }
    let ops = drafts.iter().map(|draft| writer.op(draft)).collect();
    let guard = writer.guard(start);
    let classes = writer.classes.values().to_vec();
    Some(Backtracker {
        ops,
        start,
        guard,
        allowance,
        classes,
        text: writer.text,
        lists: writer.lists,
        alphabet,
        members,
    })
}

struct Writer<'a> {
    sets: &'a Sets,
    haystack: Haystack,
    /// For each instruction, the bytes with which a way from it can begin.
    guards: Vec<ByteSet>,
    /// The same for the byte after that, as bits.
    seconds: Vec<u64>,
    classes: Interner<usize, Class>,
    text: Vec<u8>,
    lists: Vec<u32>,
}

impl Writer<'_> {
    /// An instruction mostly leads to earlier ones, so only loops take further rounds.
    fn find_guards(&mut self, drafts: &[Draft]) {
        let any = if self.haystack == Haystack::Text {
            ByteSet::CONTINUATION.complement()
        } else {
            ByteSet::ALL
        };
        let own = |draft: &Draft| match draft {
            Draft::Literal(bytes, _) => ByteSet::of(bytes[0]),
            Draft::One(set, _) | Draft::Run(set, ..) => self.sets[*set].first_bytes(),
            Draft::Look(truth, _) => bytes_after(*truth),
            _ => any,
        };
        let own: Vec<_> = drafts.iter().map(own).collect();
        let mut guards = vec![ByteSet::EMPTY; drafts.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, draft) in drafts.iter().enumerate() {
                let guard = match draft {
                    Draft::Run(_, Repeat { min: 0, .. }, next) => {
                        own[index].union(guards[next.index()])
                    }
                    Draft::Match | Draft::Literal(..) | Draft::One(..) | Draft::Run(..) => {
                        own[index]
                    }
                    Draft::Choice(ways) => ways.iter().map(|way| guards[way.index()]).collect(),
                    Draft::Around(
                        Around { toward: Toward::Ahead, wanted: Wanted::Match, .. },
                        body,
                        next,
                    ) => guards[body.index()].intersection(guards[next.index()]),
                    Draft::Tag(_, next) | Draft::Look(_, next) | Draft::Around(_, _, next) => {
                        own[index].intersection(guards[next.index()])
                    }
                };
                has_grown |= std::mem::replace(&mut guards[index], guard) != guard;
            }
        }
        self.guards = guards;
    }

    /// A way that matches before its second byte has every bit.
    fn find_seconds(&mut self, drafts: &[Draft]) {
        let mut seconds = vec![0; drafts.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, draft) in drafts.iter().enumerate() {
                let after = |next: &OpId| self.guards[next.index()].folded();
                let inside =
                    |set: &SetId| if self.sets[*set].bounds().is_empty() { 0 } else { u64::MAX };
                let found = match draft {
                    Draft::Match => u64::MAX,
                    Draft::Literal(bytes, next) => {
                        bytes.get(1).map_or_else(|| after(next), |&byte| second_bit(byte))
                    }
                    Draft::One(set, next) => inside(set) | after(next),
                    Draft::Run(set, repeat, next) => {
                        let (again, skipped) = (
                            self.sets[*set].single_bytes().folded(),
                            if repeat.min == 0 { seconds[next.index()] } else { 0 },
                        );
                        inside(set) | again | after(next) | skipped
                    }
                    Draft::Choice(ways) => {
                        ways.iter().fold(0, |all, way| all | seconds[way.index()])
                    }
                    Draft::Tag(_, next) | Draft::Look(_, next) | Draft::Around(_, _, next) => {
                        seconds[next.index()]
                    }
                };
                has_grown |= std::mem::replace(&mut seconds[index], found) != found;
            }
        }
        // The end of the input has to pass, even where no byte can follow.
        self.seconds = seconds.into_iter().map(|bits| bits.max(1)).collect();
    }

    fn wide(&self, set: SetId) -> Wide {
        match &self.sets[set] {
            Set::Bytes(_) => Wide::None,
            Set::Chars(chars) if chars.has_all_non_ascii() && self.haystack == Haystack::Text => {
                Wide::All
            }
            Set::Chars(_) => Wide::Listed,
        }
    }

    fn class(&mut self, set: SetId) -> u32 {
        let wide = self.wide(set);
        let listed = (wide == Wide::Listed).then_some(set);
        let bytes = if listed.is_some() {
            self.sets[set].single_bytes()
        } else {
            self.sets[set].possible_bytes()
        };
        word(self.classes.intern(&Class { bytes, wide, seconds: 0, listed }))
    }

    fn guard(&mut self, op: OpId) -> u32 {
        word(self.classes.intern(&Class {
            bytes: self.guards[op.index()],
            wide: Wide::None,
            seconds: self.seconds[op.index()],
            listed: None,
        }))
    }

    fn op(&mut self, draft: &Draft) -> Op {
        let plain =
            |code, next: OpId| Op { code, next: next.0, class: 0, guard: 0, min: 0, max: 0 };
        match *draft {
            Draft::Match => plain(Code::Match, OpId(0)),
            Draft::Literal(ref bytes, next) => {
                self.text.extend(bytes);
                Op {
                    min: word(self.text.len() - bytes.len()),
                    max: word(bytes.len()),
                    ..plain(Code::Literal, next)
                }
            }
            Draft::One(set, next) => Op { class: self.class(set), ..plain(Code::One, next) },
            Draft::Run(set, Repeat { min, max, greed, .. }, next) => {
                let code = match greed {
                    _ if max == Some(min)
                        || !self.sets[set].first_bytes().meets(self.guards[next.index()]) =>
                    {
                        Code::Possessive
                    }
                    Greed::Greedy => Code::Greedy,
                    Greed::Lazy => Code::Lazy,
                };
                Op {
                    class: self.class(set),
                    guard: self.guard(next),
                    min: word(min),
                    max: max.map_or(NONE, word),
                    ..plain(code, next)
                }
            }
            Draft::Choice(ref ways) => match ways[..] {
                [first, second] => Op {
                    class: self.guard(first),
                    guard: self.guard(second),
                    min: second.0,
                    ..plain(Code::Split, first)
                },
                _ => Op { min: self.switch(ways), ..plain(Code::Switch, OpId(0)) },
            },
            Draft::Tag(tag, next) => Op { min: word(tag), ..plain(Code::Tag, next) },
            Draft::Look(truth, next) => {
                let [min, max] = truth.halves();
                Op { min, max, ..plain(Code::Look, next) }
            }
            Draft::Around(Around { toward, wanted, width }, body, next) => {
                let code = match (toward, wanted) {
                    (Toward::Ahead, Wanted::Match) => Code::Ahead,
                    (Toward::Ahead, Wanted::NoMatch) => Code::NotAhead,
                    (Toward::Behind, Wanted::Match) => Code::Behind,
                    (Toward::Behind, Wanted::NoMatch) => Code::NotBehind,
                };
                Op {
                    class: body.0,
                    guard: self.guard(body),
                    min: word(width.min),
                    max: width.max.map_or(NONE, word),
                    ..plain(code, next)
                }
            }
        }
    }

    /// Adds the table of a switch, and gives its place.
    fn switch(&mut self, ways: &[OpId]) -> u32 {
        let mut entries = vec![Vec::new(); END_ENTRY + 1];
        for way in ways {
            self.guards[way.index()].iter().for_each(|byte| entries[usize::from(byte)].push(way.0));
            entries[END_ENTRY].push(way.0);
        }
        let (table, mut known, mut places) =
            (self.lists.len(), Interner::<usize, Vec<u32>>::default(), Vec::new());
        self.lists.resize(table + entries.len(), 0);
        for (entry, list) in entries.iter().enumerate() {
            let index = known.intern(list);
            if index == places.len() {
                places.push(word(self.lists.len()));
                for &way in list {
                    self.lists.push(way);
                    self.lists.extend(
                        self.seconds[way as usize]
                            .to_le_bytes()
                            .as_chunks()
                            .0
                            .iter()
                            .map(|&half| u32::from_le_bytes(half)),
                    );
                }
                self.lists.push(NONE);
            }
            self.lists[table + entry] = places[index];
        }
        word(table)
    }
}

/// At least the bytes before which an assertion can hold.
fn bytes_after(Truth(truth): Truth) -> ByteSet {
    let allows =
        |after: Side| Side::ALL.iter().any(|&before| truth & Truth::bit(before, after) != 0);
    let allows_others =
        [Side::AsciiWord, Side::UnicodeWord, Side::Other, Side::Invalid].into_iter().any(allows);
    let line_ends = [b'\n', b'\r'].into_iter().filter(|&byte| allows(Side::of_byte(byte)));
    if allows_others { ByteSet::ALL } else { line_ends.collect() }
}
