//! Each mistake in `tests/ui` gets one error, on the offending token.

#[test]
fn mistakes_get_the_recorded_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
