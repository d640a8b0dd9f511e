//! Each search of a set, and the peer that it is timed beside.

use std::time::Duration;

use anyhow::Result;
use ofa::RegexSet;
use ofa_bench::peers::hyperscan;
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::tally::{Ends, Spans};
use ofa_bench::{Suite, all_spans, match_spans, rival};

const ALLOWANCE: Duration = Duration::from_millis(600);

/// The times of ofa and of its fastest peer.
type Times = [Option<Seconds>; 2];

pub(crate) struct Work<'a> {
    suite: &'a Suite,
    pub(crate) name: &'a str,
    set: &'static RegexSet,
    pub(crate) patterns: &'a [String],
    each: Vec<regex::Regex>,
}

/// A digest of rules with their groups.
macro_rules! rules_and_groups {
    ($found:expr) => {
        $found.fold((0, Spans::default()), |(rules, spans), (rule, groups)| {
            (rules + rule, spans.and(groups.iter().flatten().map(|group| group.range())))
        })
    };
}

impl<'a> Work<'a> {
    pub(crate) fn new(
        suite: &'a Suite,
        name: &'a str,
        set: &'static RegexSet,
        patterns: &'a [String],
    ) -> Result<Self> {
        let each = patterns.iter().map(|pattern| rival::text(pattern)).collect::<Result<_>>()?;
        Ok(Self { suite, name, set, patterns, each })
    }

    /// The first rule that matches each line, against `regex-filtered` as `ua-parser` uses it.
    pub(crate) fn first(&self, lines: &[&str]) -> Result<Times> {
        let filtered = regex_filtered::Builder::new_atom_len(3).push_all(self.patterns)?.build()?;
        let theirs = || {
            rules_and_groups!(lines.iter().filter_map(|line| {
                let (rule, regex) = filtered.matching(line).next()?;
                Some((rule, regex.captures(line)?))
            }))
        };
        let ours = || rules_and_groups!(lines.iter().filter_map(|line| self.set.first(line)));
        let entries = [
            self.suite.check(self.name, Engine::Ofa, &theirs(), ours),
            self.suite.check(self.name, Engine::RegexFiltered, &ours(), theirs),
        ];
        Ok(race(ALLOWANCE, entries).map(|time| Some(time?.per(lines.len()))))
    }

    /// Cuts a text into tokens by anchored rules, each time with the rest of it.
    pub(crate) fn tokens(&self, text: &str) -> Times {
        fn cut(mut rest: &str, first: impl Fn(&str) -> Option<(usize, usize)>) -> (usize, usize) {
            let mut rules = 0;
            while let Some((rule, len)) = first(rest) {
                rules += rule;
                rest = &rest[len..];
            }
            (rules, rest.len())
        }
        let ours = |rest: &str| {
            self.set.first(rest).map(|(rule, groups)| (rule, groups.get_match().end()))
        };
        let theirs = |rest: &str| {
            self.each
                .iter()
                .enumerate()
                .find_map(|(rule, regex)| Some((rule, regex.find(rest)?.end())))
        };
        self.suite.duel(self.name, ALLOWANCE, || cut(text, ours), || cut(text, theirs))
    }

    pub(crate) fn is_match(&self, lines: &[&str]) -> Result<Times> {
        let joint = self.joint()?;
        Ok(self.on_lines(
            lines,
            |line| self.set.is_match(line).into(),
            |line| joint.is_match(line).into(),
            |line| self.each.iter().any(|regex| regex.is_match(line)).into(),
        ))
    }

    pub(crate) fn matches(&self, lines: &[&str]) -> Result<Times> {
        let joint = self.joint()?;
        Ok(self.on_lines(
            lines,
            |line| self.set.matches(line).iter().map(|rule| rule + 1).sum(),
            |line| joint.matches(line).iter().map(|rule| rule + 1).sum(),
            |line| (1..).zip(&self.each).filter(|it| it.1.is_match(line)).map(|it| it.0).sum(),
        ))
    }

    fn joint(&self) -> Result<regex::RegexSet> {
        Ok(regex::RegexSetBuilder::new(self.patterns).size_limit(1 << 30).build()?)
    }

    fn on_lines(
        &self,
        lines: &[&str],
        ours: impl Fn(&str) -> usize,
        joint: impl Fn(&str) -> usize,
        each: impl Fn(&str) -> usize,
    ) -> Times {
        fn digest(lines: &[&str], search: impl Fn(&str) -> usize) -> usize {
            (1..).zip(lines).map(|(number, line)| number * search(line)).sum()
        }
        let Self { suite, name, .. } = self;
        let expected = &digest(lines, &each);
        let entries = [
            suite.check(name, Engine::Ofa, expected, || digest(lines, &ours)),
            suite.check(name, Engine::Regex, expected, || digest(lines, &joint)),
            suite.check(name, Engine::Regex, expected, || digest(lines, &each)),
        ];
        let [ours, peers @ ..] = race(ALLOWANCE, entries).map(|time| Some(time?.per(lines.len())));
        [ours, peers.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0))]
    }

    pub(crate) fn all_captures(&self, text: &str) -> Times {
        let ours = || all_spans!(self.set.all_captures(text).map(|found| found.1));
        let theirs = || all_spans!(self.each.iter().flat_map(|regex| regex.captures_iter(text)));
        self.suite.duel(self.name, ALLOWANCE, ours, theirs)
    }

    /// Every match, against `regex` on the alternation, which does not say which rule has matched.
    pub(crate) fn find_iter(&self, text: &str) -> Result<Times> {
        let branches: Vec<_> =
            self.patterns.iter().map(|pattern| format!("(?:{pattern})")).collect();
        let alternation =
            regex::RegexBuilder::new(&branches.join("|")).size_limit(1 << 30).build()?;
        let ours = || self.set.find_iter(text).map(|found| found.1.range()).collect::<Spans>();
        Ok(self.suite.duel(self.name, ALLOWANCE, ours, || match_spans!(alternation, text)))
    }

    pub(crate) fn ends(&self, text: &str) -> Times {
        let mut expected = Ends::default();
        // Each of these rules has one length, so each start has an end of its own.
        for (rule, regex) in self.each.iter().enumerate() {
            let found =
                std::iter::successors(regex.find(text), |it| regex.find_at(text, it.start() + 1));
            found.for_each(|found| expected.add((found.end() + rule) as u64));
        }
        let ours = || {
            let mut ends = Ends::default();
            self.set.end_positions(text).for_each(|(end, rule)| ends.add((end + rule) as u64));
            ends
        };
        let entries = [
            self.suite.check(self.name, Engine::Ofa, &expected, ours),
            hyperscan::set(self.suite, self.name, self.patterns, text.as_bytes(), expected),
        ];
        race(ALLOWANCE, entries)
    }
}
