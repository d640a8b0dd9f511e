//! The tables that lead from the keys in an input to the members of a set.

use ofa_common::keys::{self as format, ClassTest, Entry, FAR_CLASSES, List};

use crate::alphabet::text_model::TextModel;
use crate::base::ids::{Interner, to_u32};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Sets};
use crate::vector::keys::{self, Calling, Key, Mostly, Reach};
use crate::vector::{Filter, Sequence, ShiftOr};

/// The commonest conditions have a bit of their own, and the others share the rest.
const OWN_BITS: usize = 32;

/// The runtime's type of this name says what most of these are.
pub struct Index {
    pub callings: Vec<Calling>,
    pub anywhere: Keys,
    pub skip: Option<Filter>,
    pub at_start: Keys,
    pub tests: Vec<ClassTest>,
    pub entries: Vec<Entry>,
    pub keyless: List,
    pub near: usize,
    pub far: Vec<Mostly>,
    pub far_members: List,
}

pub struct Keys {
    pub finder: ShiftOr,
    /// For each of its windows.
    pub keys: Vec<format::Key>,
}

/// The distinct keys of one table.
#[derive(Default)]
struct Table {
    keys: Interner<usize, Key>,
    /// For each, the conditions that it meets and the members that it calls for.
    meanings: Vec<(u64, Vec<Entry>)>,
}

impl Table {
    fn meaning(&mut self, key: &Key) -> &mut (u64, Vec<Entry>) {
        let index = self.keys.intern(key);
        self.meanings.resize(self.keys.len(), (0, Vec::new()));
        &mut self.meanings[index]
    }

    fn call(&mut self, keys: &[Key], entry: Entry) {
        for key in keys {
            let (_, entries) = self.meaning(key);
            if entries.last().is_none_or(|last| last.member != entry.member) {
                entries.push(entry);
            }
        }
    }

    fn windows(&self) -> Vec<Sequence> {
        self.keys.values().iter().map(|key| key.window.clone()).collect()
    }

    fn finish(
        self,
        finder: ShiftOr,
        entries: &mut Vec<Entry>,
        tests: &mut Interner<usize, ClassTest>,
    ) -> Keys {
        let key = |&(_, index): &(_, usize)| {
            let (met, own) = &self.meanings[index];
            let test = self.keys[index].test;
            format::Key {
                met: *met,
                entries: list(entries, own.iter().copied()),
                test: test.map_or(0, |(test, _)| to_u32(1 + tests.intern(&test))),
                test_offset: test
                    .map_or(0, |(_, offset)| offset.try_into().expect("a key is short")),
            }
        };
        Keys { keys: finder.windows.iter().map(key).collect(), finder }
    }
}

fn list(entries: &mut Vec<Entry>, new: impl Iterator<Item = Entry>) -> List {
    let start = to_u32(entries.len());
    entries.extend(new);
    List { start, end: to_u32(entries.len()) }
}

impl Index {
    pub fn new(exprs: &[&Expr], sets: &Sets, has_vectors: bool) -> Self {
        let model = &TextModel::new(exprs, sets);
        let callings = keys::callings(exprs, sets, model);
        let (conditions, bits) = conditions(&callings);

        let mut anywhere = Table::default();
        let mut at_start = Table::default();
        for (member, calling) in (0..).zip(&callings) {
            match calling {
                Calling::AtStart(keys) => at_start.call(keys, Entry { needs: 0, member }),
                Calling::Keys { keys, conditions: own, .. } => {
                    let own = own.iter().filter_map(|it| conditions.get(&it.windows));
                    anywhere.call(
                        keys,
                        Entry { needs: own.fold(0, |needs, it| needs | bits[it]), member },
                    );
                }
                Calling::Everywhere => {}
            }
        }
        let keys = anywhere.keys.len();
        for (windows, bit) in conditions.values().iter().zip(bits) {
            for window in windows {
                anywhere.meaning(&Key { window: window.clone(), test: None }).0 |= bit;
            }
        }

        let mut entries = Vec::new();
        let mut tests = Interner::default();
        let windows = anywhere.windows();
        let anywhere =
            anywhere.finish(ShiftOr::new(&windows, keys, model), &mut entries, &mut tests);
        let starts = ShiftOr::without_pairs(&at_start.windows());
        let at_start = at_start.finish(starts, &mut entries, &mut tests);
        let mut members = |is_listed: fn(&Calling) -> bool| {
            let listed = (0..).zip(&callings).filter(|(_, calling)| is_listed(calling));
            list(&mut entries, listed.map(|(member, _)| Entry { needs: 0, member }))
        };
        let reaches = || callings.iter().filter_map(Calling::reach);
        Self {
            keyless: members(|it| matches!(it, Calling::Everywhere)),
            far_members: members(|it| it.reach().is_some_and(Reach::is_far)),
            near: reaches().filter(|it| !it.is_far()).filter_map(|it| it.max).max().unwrap_or(0),
            far: few_classes(reaches().filter(|it| it.is_far()).map(Reach::far_bound).collect()),
            skip: has_vectors.then(|| Filter::of_probes(windows, model)).flatten(),
            tests: tests.values().to_vec(),
            anywhere,
            at_start,
            entries,
            callings,
        }
    }
}

/// The distinct conditions, and the bit of each. One that shares its bit only rules out less.
fn conditions(callings: &[Calling]) -> (Interner<usize, Vec<Sequence>>, Vec<u64>) {
    let mut all = Vec::new();
    for calling in callings {
        if let Calling::Keys { conditions, .. } = calling {
            all.extend(conditions);
        }
    }
    all.order_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut distinct = Interner::<usize, _>::default();
    for condition in all {
        distinct.intern(&condition.windows);
    }
    let bit = |rank: usize| 1 << rank.min(OWN_BITS + rank % (64 - OWN_BITS));
    let bits = (0..distinct.len()).map(bit).collect();
    (distinct, bits)
}

/// A few classes, of which one holds each of these. The widest stay apart, as a union of two has far longer runs.
fn few_classes(mut classes: Vec<Mostly>) -> Vec<Mostly> {
    classes.order_by_key(|it| std::cmp::Reverse(it.class.len()));
    let mut few = Vec::<Mostly>::new();
    for class in classes {
        let covers =
            |known: &Mostly| known.or(class).class == known.class && known.others >= class.others;
        if few.iter().any(covers) {
            // It is covered.
        } else if let Some(last) = few.get_mut(FAR_CLASSES - 1) {
            *last = last.or(class);
        } else {
            few.push(class);
        }
    }
    few
}
