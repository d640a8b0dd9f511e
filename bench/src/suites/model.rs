//! Measures the constants of the cost model, each on input that has little else in it.

use std::time::Duration;

use anyhow::{Context, Result};
use ofa::bytes::{Regex, ofa};
use ofa_bench::forward_dfa::ForwardDfa;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Table, float, three_digits};
use ofa_bench::tally::Ends;
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Options, Suite};
use ofa_common::cost::Cost;
use ofa_common::filter::Method;

const ALLOWANCE: Duration = Duration::from_millis(200);
const BYTES: usize = 200_000;
const BLOCKS: usize = BYTES / 128;
/// The mean distance between the events that are planted.
const GAP: usize = 64;

/// Spaces with `event` in it, at distances that cannot be guessed.
fn planted(event: &str) -> Vec<u8> {
    let rng = &mut text::rng();
    let piece = |_| " ".repeat(rng.usize(1..2 * (GAP - event.len()))) + event;
    (0..BYTES / GAP).map(piece).collect::<String>().into_bytes()
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("The cost model", options);
    let prose = Corpus::English.load(BYTES)?.into_bytes();
    let blank = vec![b' '; BYTES];
    let many_a = vec![b'a'; BYTES / 20];
    let misses = planted("qa ");
    let ends: fn(&Regex, &[u8]) -> usize = |regex, text| regex.end_positions(text).count();
    let spans: fn(&Regex, &[u8]) -> usize = |regex, text| regex.find_iter(text).count();
    let events = BYTES / GAP;
    // A name, its cost, how to spend that, and how often it is then spent.
    let rows: [(_, _, &Regex, _, &[u8], _); 11] = [
        ("VECTOR_BYTE", Cost::VECTOR_BYTE, ofa!("[a-m][a-z]{3}[n-z]"), ends, &prose, prose.len()),
        ("CURSOR_BYTE", Cost::CURSOR_BYTE, ofa!("qu|zz", simd = false), ends, &prose, prose.len()),
        ("CURSOR_READ", Cost::CURSOR_READ, ofa!("quiz", simd = false), ends, &blank, BYTES / 4),
        ("MATCH", Cost::MATCH, ofa!(" ?"), spans, &blank, BYTES),
        (
            "LAZY_BYTE",
            Cost::LAZY_BYTE,
            ofa!("e.{6}t", budget = 1, simd = false),
            spans,
            &prose,
            prose.len(),
        ),
        (
            "NFA_STATE",
            Cost::NFA_STATE,
            ofa!("(?<!bb)a{40}b", cache = 0, simd = false),
            spans,
            &many_a,
            41 * many_a.len(),
        ),
        (
            "CANDIDATE + TRY",
            Cost::CANDIDATE.plus(Cost::RETRY),
            ofa!(r"(?-u)qa\B"),
            spans,
            &misses,
            events,
        ),
        (
            "CANDIDATE + SCAN",
            Cost::CANDIDATE.plus(Cost::SCAN),
            ofa!(r"(?-u)qa\B"),
            ends,
            &misses,
            events,
        ),
        ("Method::Byte", Method::Byte.cost(), ofa!("q"), ends, &blank, BLOCKS),
        ("Method::Folded", Method::Folded.cost(), ofa!("[qQ]"), ends, &blank, BLOCKS),
        ("Method::Set", Method::Set.cost(), ofa!("[qAZ!1]"), ends, &blank, BLOCKS),
    ];

    let baseline = ForwardDfa::new("letter|house")?;
    let mut table = Table::new(
        "In sixteenths of what a DFA in a table takes for a byte:",
        ["Constant", "Measured", "In the model"],
    );
    for (name, cost, regex, search, text, count) in rows {
        let entries = [
            suite.check(name, Engine::Ofa, &search(regex, text), || search(regex, text)),
            suite.check(name, Engine::ForwardDfa, &Ends::of(ofa!("letter|house"), &prose), || {
                baseline.ends(&prose)
            }),
        ];
        let [ours, plain] = race(ALLOWANCE, entries);
        let (ours, plain) = ours.zip(plain).context("a search is wrong")?;
        let measured =
            float(Cost::BYTE.over(Cost(1))) * ours.per(count).0 / plain.per(prose.len()).0;
        table.row(name, [three_digits(measured), cost.0.to_string()]);
    }
    table.print();
    suite.finish()
}
