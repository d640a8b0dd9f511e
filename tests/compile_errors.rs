//! Each mistake in `tests/ui` gets one error, on the offending token.

#[test]
fn mistakes_get_the_recorded_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    cases.pass("tests/ui/pass/*.rs");
}
