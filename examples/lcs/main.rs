//! The longest common subsequence of two strings. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, unicode};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds a longest common subsequence, and marks it in both strings.

Usage: lcs [STRING STRING]";

fn main() -> ExitCode {
    command::run(&[HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let [x, y] = arguments.operands()?.unwrap_or(["dynamic programming".into(), "naive program".into()]);
    let (x, y) = (unicode(x)?, unicode(y)?);
    let common = spec::longest_common(&x, &y)?.first().unwrap_or_default();
    for text in [x, y] {
        writeln!(out, "{text}\n{}", underlined(&text, &common).trim_end())?;
    }
    Ok(writeln!(out, "Length {}: {:?}", common.len(), String::from_iter(&common))?)
}

fn underlined(text: &str, subsequence: &[char]) -> String {
    let mut wanted = subsequence.iter().peekable();
    text.chars().map(|letter| if wanted.next_if_eq(&&letter).is_some() { '^' } else { ' ' }).collect()
}
