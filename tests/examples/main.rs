//! The examples: their specs as compiled cases, and the built programs from end to end.

mod bad_input;
mod files;
mod output;
mod program;

#[test]
fn every_spec_compiles_and_gives_its_known_result() {
    trybuild::TestCases::new().pass("tests/pass/examples/*.rs");
}
