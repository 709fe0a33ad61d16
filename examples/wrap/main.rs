//! Breaks a paragraph into even lines. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome};
use optlist_suite::encoding::{self, Decoding};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Breaks a paragraph into even lines. A word wider than the page gets a line to itself.

Usage: wrap [FILE] [--width N]

  FILE       the text, taken as one paragraph
  --width N  the most characters on a line (default 40)";

const PARAGRAPH: &str = "A greedy line breaker fills each line as far as it can and never looks back, so a \
    long word may leave an unsightly hole behind it. Weighing all the ways to break a paragraph at once \
    spreads the spare room evenly over the lines.";

fn main() -> ExitCode {
    command::run(&[HELP, encoding::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let width: usize = arguments.value("--width")?.unwrap_or(40);
    let decoding = Decoding::from_flags(&arguments)?;
    let paragraph = arguments.operands()?.map_or(Ok(PARAGRAPH.into()), |[file]| decoding.read(file))?;
    let words: Vec<&str> = paragraph.split(is_break).filter(|word| !word.is_empty()).collect();
    for line in spec::wrap(&words, width)?.first().unwrap_or_default() {
        writeln!(out, "{}", line.join(" "))?;
    }
    Ok(())
}

fn is_break(character: char) -> bool {
    const NO_BREAK_SPACES: [char; 3] = ['\u{A0}', '\u{2007}', '\u{202F}'];
    character.is_whitespace() && !NO_BREAK_SPACES.contains(&character)
}
