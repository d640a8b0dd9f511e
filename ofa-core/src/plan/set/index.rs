//! The tables that lead from the keys in an input to the members of a set.
//!
//! A key is text that every match of a member holds, so the member only has to run where a key occurs. A
//! condition is further text that the member needs, as in RE2's `FilteredRE2`.

use ofa_common::keys::{self as format, ClassTest, Entry, FAR_CLASSES, List};

use crate::alphabet::text_model::TextModel;
use crate::base::ids::{Interner, to_u32};
use crate::base::sort::Sort;
use crate::syntax::{Expr, Sets};
use crate::vector::keys::{self, Key, LooseClass, Reach, Trigger};
use crate::vector::{Filter, Sequence, ShiftOr};

/// The commonest conditions have a bit of their own in a `u64`, and the others share the remaining bits.
const OWN_BITS: usize = 32;

/// The plan of the runtime's `Index`.
pub struct Index {
    /// For each member, what makes it run.
    pub triggers: Vec<Trigger>,
    /// The keys that may lie anywhere.
    pub anywhere: Keys,
    /// Probes that find the keys of `anywhere` sooner, if those are few.
    pub skip: Option<Filter>,
    /// The keys with which anchored members begin.
    pub at_start: Keys,
    /// The tests of the classes around a key's window.
    pub tests: Vec<ClassTest>,
    /// All the lists of members, end to end. A [`List`] is a range of them.
    pub entries: Vec<Entry>,
    /// The members that have no keys, and so run everywhere.
    pub keyless: List,
    /// How far before the window of its key a match starts at most, unless its member is in `far_members`.
    pub near: usize,
    /// What can lie between the start of a match and its key, for the members in `far_members`.
    pub far: Vec<LooseClass>,
    /// The members whose matches can start far before their keys.
    pub far_members: List,
}

/// Some keys, and the pass that finds their windows.
pub struct Keys {
    pub finder: ShiftOr,
    /// A key for each window of `finder`.
    pub keys: Vec<format::Key>,
}

/// Collects the distinct keys for one [`Keys`].
#[derive(Default)]
struct KeyTable {
    keys: Interner<usize, Key>,
    meanings: Vec<Meaning>,
}

/// What an occurrence of one key says.
#[derive(Clone, Default)]
struct Meaning {
    /// A bit for each condition that it meets.
    met: u64,
    /// The members that it calls for.
    entries: Vec<Entry>,
}

impl KeyTable {
    fn meaning(&mut self, key: &Key) -> &mut Meaning {
        let index = self.keys.intern(key);
        self.meanings.resize(self.keys.len(), Meaning::default());
        &mut self.meanings[index]
    }

    /// Lets each of these keys call for a member.
    fn call(&mut self, keys: &[Key], entry: Entry) {
        for key in keys {
            let entries = &mut self.meaning(key).entries;
            if entries.last().is_none_or(|last| last.member != entry.member) {
                entries.push(entry);
            }
        }
    }

    fn windows(&self) -> Vec<Sequence> {
        self.keys.values().iter().map(|key| key.window.clone()).collect()
    }

    /// Encodes the keys in the order of the finder's windows, and adds their lists and tests to the shared ones.
    fn finish(
        self,
        finder: ShiftOr,
        entries: &mut Vec<Entry>,
        tests: &mut Interner<usize, ClassTest>,
    ) -> Keys {
        let key = |&(_, index): &(_, usize)| {
            let Meaning { met, entries: own } = &self.meanings[index];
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

/// Appends a list of members to `entries`, and returns its range.
fn list(entries: &mut Vec<Entry>, new: impl Iterator<Item = Entry>) -> List {
    let start = to_u32(entries.len());
    entries.extend(new);
    List { start, end: to_u32(entries.len()) }
}

impl Index {
    pub fn new(exprs: &[&Expr], sets: &Sets, has_vectors: bool) -> Self {
        let model = &TextModel::new(exprs, sets);
        let triggers = keys::triggers(exprs, sets, model);
        let (conditions, bits) = conditions(&triggers);

        let mut anywhere = KeyTable::default();
        let mut at_start = KeyTable::default();
        for (member, trigger) in (0..).zip(&triggers) {
            match trigger {
                Trigger::AtStart(keys) => at_start.call(keys, Entry { needs: 0, member }),
                Trigger::Keys { keys, conditions: own, .. } => {
                    let own = own.iter().filter_map(|it| conditions.get(&it.windows));
                    let needs = own.fold(0, |needs, it| needs | bits[it]);
                    anywhere.call(keys, Entry { needs, member });
                }
                Trigger::Everywhere => {}
            }
        }
        let calling_keys = anywhere.keys.len();
        for (windows, bit) in conditions.values().iter().zip(bits) {
            for window in windows {
                anywhere.meaning(&Key { window: window.clone(), test: None }).met |= bit;
            }
        }

        let mut entries = Vec::new();
        let mut tests = Interner::default();
        let windows = anywhere.windows();
        let anywhere =
            anywhere.finish(ShiftOr::new(&windows, calling_keys, model), &mut entries, &mut tests);
        let starts = ShiftOr::without_pairs(&at_start.windows());
        let at_start = at_start.finish(starts, &mut entries, &mut tests);
        let mut members = |is_listed: fn(&Trigger) -> bool| {
            let listed = (0..).zip(&triggers).filter(|(_, trigger)| is_listed(trigger));
            list(&mut entries, listed.map(|(member, _)| Entry { needs: 0, member }))
        };
        let reaches = || triggers.iter().filter_map(Trigger::reach);
        Self {
            keyless: members(|it| matches!(it, Trigger::Everywhere)),
            far_members: members(|it| it.reach().is_some_and(Reach::is_far)),
            near: reaches().filter(|it| !it.is_far()).filter_map(|it| it.max).max().unwrap_or(0),
            far: few_classes(reaches().filter(|it| it.is_far()).map(Reach::far_bound).collect()),
            skip: has_vectors.then(|| Filter::of_probes(windows, model)).flatten(),
            tests: tests.values().to_vec(),
            anywhere,
            at_start,
            entries,
            triggers,
        }
    }
}

/// The distinct conditions, and the bit of each. Sharing a bit is safe: such a condition only rules out less.
fn conditions(triggers: &[Trigger]) -> (Interner<usize, Vec<Sequence>>, Vec<u64>) {
    let mut all = Vec::new();
    for trigger in triggers {
        if let Trigger::Keys { conditions, .. } = trigger {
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

/// Reduces some classes to a few, such that each is covered by one of those.
///
/// The widest stay apart, since a union of two has far longer runs than either.
fn few_classes(mut classes: Vec<LooseClass>) -> Vec<LooseClass> {
    classes.order_by_key(|it| std::cmp::Reverse(it.class.len()));
    let mut few = Vec::<LooseClass>::new();
    for class in classes {
        let covers = |known: &LooseClass| {
            known.or(class).class == known.class && known.others >= class.others
        };
        if few.iter().any(covers) {
            continue;
        }
        if let Some(last) = few.get_mut(FAR_CLASSES - 1) {
            *last = last.or(class);
        } else {
            few.push(class);
        }
    }
    few
}
