//! `replace_stream` with patterns from real programs, against replacing in one buffer and in each line.

use std::cell::RefCell;
use std::io::{BufRead, BufReader};
use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::duel::{self, Duel};
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Summary};
use ofa_bench::text::Corpus;
use ofa_bench::wild::Wild;
use ofa_bench::{Compiled, Options, Suite, compiled};
use regex_syntax::hir::Look;

static CASES: &[Compiled<&Regex>] = compiled!("replace");

const ALLOWANCE: Duration = Duration::from_millis(20);
const TEXT_BYTES: usize = 2_000_000;
const CHUNK_BYTES: usize = 64 << 10;
const TEMPLATE: &[u8] = b"<$0>";

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Replacing in a stream", options);
    let texts = [Corpus::Code, Corpus::Log].map(|corpus| (corpus.name(), corpus.load(TEXT_BYTES)));
    let mut with_buffer = Vec::new();
    let mut with_lines = Vec::new();
    for (corpus, text) in texts {
        let text = text?.into_bytes();
        for (Wild { name, pattern, .. }, ours) in suite.select::<Wild, _>(CASES)? {
            let hir = regex_syntax::ParserBuilder::new().utf8(false).build().parse(&pattern)?;
            if hir.properties().look_set_prefix().contains(Look::Start) {
                continue;
            }
            let name = format!("{name}/{corpus}");
            let peer = regex::bytes::Regex::new(&pattern)?;
            let in_stream =
                |output: &mut Vec<u8>| _ = ours.replace_stream(&text[..], output, TEMPLATE);
            let in_buffer =
                |output: &mut Vec<u8>| output.extend_from_slice(&ours.replace_all(&text, TEMPLATE));
            let in_lines = |output: &mut Vec<u8>| replace_in_lines(&peer, &text, output);

            let expected = peer.replace_all(&text, TEMPLATE);
            let output = RefCell::new(Vec::new());
            let written = |way: &dyn Fn(&mut Vec<u8>)| {
                let output = &mut *output.borrow_mut();
                output.clear();
                way(output);
                output.len()
            };
            // Only the first result of each is compared whole.
            let is_right = |way| written(way) > 0 && *output.borrow() == *expected;
            let len = |way| if is_right(way) { expected.len() } else { usize::MAX };
            let keeps_to_lines = is_right(&in_lines);
            let [stream, buffer, lines] = race(
                ALLOWANCE,
                [
                    suite.check(&name, Engine::Ofa, &len(&in_stream), || written(&in_stream)),
                    suite.check(&name, Engine::Ofa, &len(&in_buffer), || written(&in_buffer)),
                    keeps_to_lines
                        .then(|| {
                            suite
                                .check(&name, Engine::Regex, &expected.len(), || written(&in_lines))
                        })
                        .flatten(),
                ],
            );
            let against = |rival| Duel {
                name: name.clone(),
                pattern: pattern.clone(),
                times: [stream, rival],
            };
            with_buffer.push(against(buffer));
            with_lines.extend(lines.map(|time| against(Some(time))));
        }
    }

    let mut summary = Summary::default();
    let goal = |mean, worst| Goal { mean: Some(mean), worst: Some(worst), lost: None };
    for (rival, duels, goal) in [
        ("replace_all", with_buffer, goal(0.9, 0.5)),
        ("regex on lines", with_lines, goal(3.0, 1.0)),
    ] {
        duel::print("Time for a text", rival, &duels, suite.options.rows());
        summary.speedups(&format!("Stream / {rival}"), &duel::speedups(&duels), goal);
    }
    summary.print();
    suite.finish()
}

fn replace_in_lines(regex: &regex::bytes::Regex, text: &[u8], output: &mut Vec<u8>) {
    let mut reader = BufReader::with_capacity(CHUNK_BYTES, text);
    let mut line = Vec::new();
    while reader.read_until(b'\n', &mut line).is_ok_and(|len| len > 0) {
        output.extend_from_slice(&regex.replace_all(&line, TEMPLATE));
        line.clear();
    }
}
