//! A shortest edit script between two texts, in the fewest hunks. The spec is in `spec.rs`.

mod spec;

use optlist::Edit;
use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::encoding::{self, Decoding};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Shows the fewest deleted and inserted lines that turn one text into another, in the fewest hunks.
Encodings and line ends are not compared.

Usage: diff [OLD NEW]";

const OLD: &str = "fn main() {\n    greet();\n}\n\nfn greet() {\n    say(\"hello\");\n}\n";
const NEW: &str = "fn main() {\n    greet();\n    leave();\n}\n\nfn greet() {\n    say(\"hello\");\n}\n\n\
    fn leave() {\n    wave();\n}\n\nfn wave() {\n    say(\"goodbye\");\n}\n";

const CONTEXT: usize = 3;

fn main() -> ExitCode {
    command::run(&[HELP, encoding::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let decoding = Decoding::from_flags(&arguments)?;
    let (old, new) = match arguments.operands()? {
        Some([old, new]) => (decoding.read(old)?, decoding.read(new)?),
        None => (OLD.into(), NEW.into()),
    };
    let tidiest = spec::tidiest(&old, &new)?;
    let Some((changes @ 1.., hunks)) = tidiest.score() else {
        return Ok(writeln!(out, "The texts have the same lines")?);
    };

    print_script(out, &tidiest.first().unwrap_or_default())?;
    let [changes, hunks] =
        [(changes, "changed line"), (hunks, "hunk")].map(|(n, noun)| counted(u128::from(n), noun));
    writeln!(out, "\nShortest: {changes}")?;
    Ok(writeln!(out, "Tidiest of those: {hunks}, reached by {}", counted(tidiest.count(), "script"))?)
}

fn print_script(out: &mut dyn Write, script: &[Edit<&str>]) -> Outcome {
    let is_change = |edit: &Edit<&str>| !matches!(edit, Edit::Pair(..));
    let (mut old_line, mut new_line, mut was_shown) = (1, 1, false);
    for (index, edit) in script.iter().enumerate() {
        let nearby = &script[index.saturating_sub(CONTEXT)..script.len().min(index + CONTEXT + 1)];
        let is_shown = nearby.iter().any(is_change);
        if is_shown && !was_shown {
            writeln!(out, "@@ old line {old_line}, new line {new_line}")?;
        }
        let (sign, line, old_step, new_step) = match edit {
            Edit::Pair(line, _) => (' ', line, 1, 1),
            Edit::Delete(line) => ('-', line, 1, 0),
            Edit::Insert(line) => ('+', line, 0, 1),
        };
        if is_shown {
            writeln!(out, "{sign}{line}")?;
        }
        (old_line, new_line, was_shown) = (old_line + old_step, new_line + new_step, is_shown);
    }
    Ok(())
}
