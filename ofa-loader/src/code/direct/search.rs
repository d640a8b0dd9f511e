//! Interprets the loop over candidates.

use ofa::__private::{
    Class, Direct, Feed, Fuel, LineProbes, Slot, Tried, UNSET, run_end, run_start, within,
};
use ofa_core::inspect::Code as Listed;
use ofa_core::inspect::direct::{Candidates, ClassId, Code, Ending, Starts};

use super::classes::{Alternatives, Bytes, LoadedBytes, LoadedClass};
use super::matcher::Matcher;
use crate::module::Value;
use crate::value::leak;

pub struct Interpreter {
    code: Code,
    classes: Vec<LoadedClass>,
}

/// Loads the interpreter for a value such as `&Shard0(Direct3)`.
pub fn direct(value: Value<'_>) -> &'static Interpreter {
    let Listed::Direct { code, names } = value.code() else { value.unknown() };
    let classes = code.classes.iter().zip(&names.wide).map(|(class, wide)| LoadedClass {
        single: Bytes(leak(LoadedBytes::new(class.bytes, class.runs))),
        wide: wide.as_ref().map(|name| value.module.shared(&name.to_string())),
    });
    leak(Interpreter { code: code.clone(), classes: classes.collect() })
}

impl Direct for Interpreter {
    fn run(
        &self,
        bytes: &[u8],
        mut start: usize,
        tags: &mut [Slot],
        fuel: &mut Fuel,
        mut feed: Option<&mut Feed<'_>>,
    ) -> Tried {
        if self.code.ending.as_ref().is_some_and(|ending| !self.has_ending(bytes, ending)) {
            return Tried::NOTHING;
        }
        let mut spare = vec![UNSET; self.code.tags];
        let tags = tags.get_mut(..self.code.tags).unwrap_or(&mut spare);
        let mut matcher = Matcher::new(&self.code, &self.classes, bytes, tags, fuel);
        let Some(starts) = &self.code.starts else {
            return match matcher.attempt(start) {
                Ok(end) => Tried::found(start, end),
                Err(_) if self.code.is_metered && matcher.fuel.is_out() => {
                    Tried::out_of_fuel(start)
                }
                Err(_) => Tried::NOTHING,
            };
        };
        let mut limit = start + usize::from(starts.tries_first);
        loop {
            while start >= limit {
                let candidate = match &mut feed {
                    None => self.own_candidate(starts, bytes, start),
                    Some(feed) => feed.next(bytes, start, matcher.fuel),
                };
                let Some(candidate) = candidate else { return Tried::NOTHING };
                limit = candidate + 1;
                start = self.earliest_start(starts, bytes, start, candidate);
            }
            if let Some(idle) = starts.idle.map(|it| self.bytes(it))
                && idle.is_ahead(bytes, start)
            {
                start = if starts.passes_idle_runs() {
                    run_end(idle, bytes, start + 1)
                } else {
                    start + 1
                };
                continue;
            }
            match matcher.attempt(start) {
                Ok(end) => return Tried::found(start, end),
                Err(at) if !matcher.fuel.pays(self.code.price, at, start) => {
                    return Tried::out_of_fuel(start);
                }
                Err(_) => start = self.next_start(starts, bytes, start),
            }
        }
    }
}

impl Interpreter {
    fn bytes(&self, class: ClassId) -> Bytes {
        self.classes[class.0 as usize].single
    }

    fn has_ending(&self, bytes: &[u8], ending: &Ending) -> bool {
        match ending {
            Ending::Text(text) => bytes.ends_with(text),
            Ending::Byte(class) => self.bytes(*class).is_behind(bytes, bytes.len()),
        }
    }

    /// The first candidate from `start` on, by the code's own probes.
    fn own_candidate(&self, starts: &Starts, bytes: &[u8], start: usize) -> Option<usize> {
        match &starts.candidates {
            Candidates::Everywhere => within(bytes, start),
            Candidates::Probes(alternatives) => {
                let window = Alternatives { probes: alternatives, classes: &self.classes };
                match &starts.confirmed {
                    Some(it) => window.find_with(bytes, start, it.offset, &it.text),
                    None => window.find_behind(bytes, start, starts.behind),
                }
            }
            Candidates::End => within(bytes, start).map(|_| bytes.len()),
        }
    }

    /// The earliest start that a candidate leaves possible, but not before `floor`.
    fn earliest_start(
        &self,
        starts: &Starts,
        bytes: &[u8],
        floor: usize,
        candidate: usize,
    ) -> usize {
        if !starts.looks_back() {
            return candidate;
        }
        let mut earliest = bytes.len().min(candidate + starts.lead);
        for run in &starts.reach {
            let max = run.max.unwrap_or(usize::MAX);
            earliest = run_start(self.bytes(run.class), bytes, floor, earliest, max);
        }
        earliest.min(candidate + 1)
    }

    /// The next start that is worth trying once `start` has failed.
    fn next_start(&self, starts: &Starts, bytes: &[u8], start: usize) -> usize {
        if let (Some(class), Some(idle)) = (starts.wide_first, starts.idle)
            && let next =
                self.classes[class.0 as usize].pass_wide_others(self.bytes(idle), bytes, start)
            && next > start
        {
            return next;
        }
        let last_failing = starts
            .passed_over
            .map_or(start, |class| run_end(self.classes[class.0 as usize], bytes, start));
        last_failing + 1
    }
}
