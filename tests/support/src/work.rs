//! Tests the promise of linear time without a clock, by the runtime's count of bytes touched.

use ofa::__private::take_work;

use super::levels::Levels;
use super::search::Search;
use super::subject::{Case, Subject};
use ofa_test_oracle::generate::{Inputs, NearMisses};
use ofa_test_oracle::quote;
use ofa_test_oracle::{Patterns, Report};

/// The shorter input has at least this many bytes.
const BASE_BYTES: usize = 4000;
/// Ten times the input may cost this many times the count.
const MOST_GROWTH: u64 = 12;
/// And this much more, for set-up, and for the stretch before a filter is judged.
const ALLOWANCE: u64 = 8000;
/// A slower engine that takes over may touch a byte so many times as often. Quadratic growth is twice that.
const MOST_STEP: u64 = 4;
/// Growth that may be such a step is measured again from so many quarters of that length.
const OTHER_QUARTERS: [usize; 4] = [5, 6, 7, 100];
/// Near misses are drawn this often in the hope of some that do not add up to a match.
const DRAWS: usize = 6;

/// What one search found, and what that cost.
#[derive(Clone, Copy, Debug)]
pub struct Counted {
    /// The number of matches, members or end positions.
    pub found: usize,
    /// The bytes that engines and kernels touched.
    pub work: u64,
}

/// Runs one search.
pub fn count(search: Search, subject: Subject, input: &[u8]) -> Counted {
    let mut found = 0;
    let work = count_of(|| found = search.run(subject, input));
    Counted { found, work }
}

/// What a task costs.
pub fn count_of(task: impl FnOnce()) -> u64 {
    _ = take_work();
    task();
    take_work()
}

/// Compares the work on an input with that on ten times as much.
#[derive(Debug, Default)]
pub struct Growth(Report);

impl Growth {
    /// Checks every search of `case` on `text`. One without options runs at every vector level.
    pub fn check(&mut self, case: &Case, text: &NearMisses) {
        let levels = if case.options.is_empty() { Levels::all() } else { Levels::best() };
        self.compare(case, &Search::of(case.subject), text, levels);
    }

    /// Checks every search of `case` on `text`, at the best vector level alone.
    pub fn check_at_best_level(&mut self, case: &Case, text: &NearMisses) {
        self.compare(case, &Search::of(case.subject), text, Levels::best());
    }

    /// The same for its iterators and its streams of matches.
    pub fn check_iterators(&mut self, case: &Case, text: &NearMisses) {
        let mut searches = Search::of(case.subject);
        searches.retain(|it| {
            matches!(
                it,
                Search::FindIter
                    | Search::CapturesIter
                    | Search::AllCaptures
                    | Search::MatchStream(_)
            )
        });
        self.compare(case, &searches, text, Levels::best());
    }

    /// A whole test: checks each case on near misses of its own patterns.
    #[track_caller]
    pub fn run<'c>(cases: impl IntoIterator<Item = &'c Case>) {
        let mut growth = Self::default();
        for case in cases {
            let mut inputs = Inputs::new(&case.spec());
            let misses =
                |text: &NearMisses| Search::IsMatch.run(case.subject, &text.unit.repeat(3)) == 0;
            let text = (0..DRAWS).map(|_| inputs.near_misses()).find(misses);
            let text = text.unwrap_or_else(|| inputs.near_misses());
            // These two do no more than others do, and the lists are long.
            let mut searches = Search::of(case.subject);
            searches.retain(|it| !matches!(it, Search::IsFullMatch | Search::ShortestMatch));
            growth.compare(case, &searches, &text, Levels::best());
        }
        growth.finish();
    }

    fn compare(&mut self, case: &Case, searches: &[Search], text: &NearMisses, levels: Levels) {
        let (spec, times) = (case.spec(), text.times_to_fill(BASE_BYTES));
        let (short, long) = (text.repeated(times), text.repeated(10 * times));
        let blank = vec![0; short.len()];
        for level in levels {
            for &search in searches {
                let counts = || [&short, &long].map(|it| count(search, case.subject, it));
                let is_linear =
                    |[less, more]: &[Counted; 2]| more.work <= MOST_GROWTH * less.work + ALLOWANCE;
                // A set's searches share a tiny cache. The one in which it fills or is emptied takes more passes.
                let is_unsteady =
                    matches!(spec.patterns, Patterns::Set(_)) && case.options.contains("cache");
                let [less, more] = Some(counts())
                    .filter(|it| is_linear(it) || !is_unsteady)
                    .unwrap_or_else(counts);
                // The work for a byte swings with the length where windows double, and steps up once where the fuel runs
                // out or a way back needs more checkpoints. Growth that is more than linear shows at every length.
                let is_linear_from = |times: usize| {
                    let texts = [times, 10 * times].map(|times| text.repeated(times));
                    is_linear(&texts.map(|it| count(search, case.subject, &it)))
                };
                let describe = |fault: &str| {
                    let [unit, ending] = [&text.unit, &text.ending].map(|it| quote(it));
                    format!(
                        "{spec}\n  {search:?} ({level}) {fault}\n  on {unit} {times} and {} times, \
                         then {ending}\n  {less:?} and {more:?}",
                        10 * times
                    )
                };
                // A length can decide whether there is a match, and so whether groups are sought.
                if (less.found == 0) == (more.found == 0) {
                    let is_near = more.work <= MOST_STEP * MOST_GROWTH * less.work;
                    let mut others = OTHER_QUARTERS.into_iter().map(|it| times * it / 4);
                    let holds = is_linear(&[less, more]) || (is_near && others.any(is_linear_from));
                    self.0.require(holds, || describe("grows too fast"));
                }
                // No search can tell two inputs of one length apart without reading them.
                let counted = less.work > 0 || search.run(case.subject, &blank) == less.found;
                self.0.require(counted, || describe("reads without counting"));
            }
        }
    }

    /// Fails the test if any search grew too fast, or was not counted.
    #[track_caller]
    pub fn finish(self) {
        self.0.finish();
    }
}
