//! Each mistake in `tests/ui` gets one error, on the offending token.

#[test]
fn mistakes_get_the_recorded_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("ui/*.rs");
    cases.pass("ui/pass/*.rs");
}
