//! The cases of the paper's tables: their results, and how much of the input they read.

use ofa::bytes::Regex;
use ofa_test_support::data::{Data, PaperCase};
use ofa_test_support::{Case, Checker, Report, Subject, reads};

static DEFAULT: &[Case] = include!(concat!(env!("OUT_DIR"), "/paper_default.rs"));
static SCALAR: &[Case] = include!(concat!(env!("OUT_DIR"), "/paper_scalar.rs"));
static RECORDED: &[&Regex] = include!(concat!(env!("OUT_DIR"), "/paper_recorded.rs"));

/// The `lookahead` of `RECORDED`.
const LOOKAHEAD: usize = 12;

/// Calls `check` with each row of the tables, the macro call for it and its input.
fn for_each_row<T>(data: &Data, calls: &[T], mut check: impl FnMut(&PaperCase, &T, &[u8])) {
    let rows = data.paper();
    assert_eq!((rows.len(), calls.len()), (19, 19));
    for (row, call) in rows.iter().zip(calls) {
        check(row, call, &data.paper_input(row));
    }
}

fn check_result(report: &mut Report, row: &PaperCase, regex: &Regex, input: &[u8]) {
    let add = |(count, sum), end| (count + 1, sum + end as u64);
    let actual = regex.end_positions(input).fold((0, 0), add);
    report.require(actual == row.expected, || {
        format!("{}: the count and sum of ends are {actual:?}, not {:?}", row.name, row.expected)
    });
}

fn check_results(cases: &[Case]) {
    let Some(data) = Data::or_skip() else { return };
    let mut report = Report::default();
    for_each_row(&data, cases, |row, case, input| {
        let Subject::Bytes(regex) = case.subject else { panic!("{} searches text", row.name) };
        check_result(&mut report, row, regex, input);
    });
    report.finish();
}

#[test]
fn results_with_simd() {
    check_results(DEFAULT);
}

#[test]
fn results_without_simd() {
    check_results(SCALAR);
}

#[test]
fn every_search_and_vector_level_agrees_on_the_start_of_the_input() {
    let Some(data) = Data::or_skip() else { return };
    let mut checker = Checker::default();
    for_each_row(&data, DEFAULT, |_, case, input| checker.check(case, [&input[..20_000]]));
    checker.finish();
}

#[test]
fn the_scalar_scan_reads_no_more_than_the_paper_and_no_byte_twice() {
    let Some(data) = Data::or_skip() else { return };
    let mut report = Report::default();
    for_each_row(&data, RECORDED, |row, regex, input| {
        let offsets = reads::record(input, || check_result(&mut report, row, regex, input));
        let (name, count) = (&row.name, offsets.len());

        // Every window costs a read, so fewer means that reads bypass the recorder.
        let least = input.len() / LOOKAHEAD;
        let most = input.len() / 100 * (row.percent_read + 1);
        report.require((least..=most).contains(&count), || {
            format!("{name}: {count} reads, outside {least}..={most}")
        });

        let mut seen = vec![false; input.len()];
        let again = offsets.into_iter().find(|&at| std::mem::replace(&mut seen[at], true));
        report.require(again.is_none(), || format!("{name}: byte {again:?} is read twice"));
    });
    report.finish();
}
