//! What the examples share as programs: arguments, `--help`, output and the exit status.

use crate::error::quoted;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use std::str::FromStr;

/// A result whose error is a message for the person at the terminal.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs `program` on the process's arguments and standard output, or prints `help` when asked.
pub fn run(help: &str, program: fn(Arguments, &mut dyn Write) -> Outcome) -> ExitCode {
    let mut arguments = Arguments::new(std::env::args_os().skip(1));
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = if arguments.switch("--help") || arguments.switch("-h") {
        writeln!(out, "{help}").map_err(Into::into)
    } else {
        program(arguments, &mut out)
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Err(error) if !is_closed_pipe(&*error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}

/// A count and its noun, as in "1 route" and "3 routes". `None` is a count past `u128`.
pub fn counted(count: impl Into<Option<u128>>, noun: &str) -> String {
    match count.into() {
        Some(1) => format!("1 {noun}"),
        Some(count) => format!("{count} {noun}s"),
        None => format!("over 10^38 {noun}s"),
    }
}

/// The arguments not yet taken. Take the flags first, then the operands.
#[derive(Debug)]
pub struct Arguments {
    words: Vec<OsString>,
    after_dashes: Vec<OsString>,
}

impl Arguments {
    fn new(mut all: impl Iterator<Item = OsString>) -> Self {
        let words = all.by_ref().take_while(|word| word != "--").collect();
        Self { words, after_dashes: all.collect() }
    }

    /// Takes `flag`, and tells whether it was there.
    pub fn switch(&mut self, flag: &str) -> bool {
        self.words.extract_if(.., |word| word == flag).count() > 0
    }

    /// Takes `flag VALUE` or `flag=VALUE`.
    pub fn value<T: FromStr<Err: Display>>(&mut self, flag: &str) -> Outcome<Option<T>> {
        let is_flag = |word: &OsString| word.to_string_lossy().split('=').next() == Some(flag);
        let Some(at) = self.words.iter().position(is_flag) else { return Ok(None) };
        let word = unicode(self.words.remove(at))?;
        let value = match word.split_once('=') {
            Some((_, value)) => value.into(),
            None if self.words.get(at).is_some_and(|next| !is_any_flag(next)) => {
                unicode(self.words.remove(at))?
            }
            None => return Err(format!("{flag} needs a value").into()),
        };
        if self.words.iter().any(is_flag) {
            return Err(format!("{flag} is given twice").into());
        }
        Ok(Some(value.parse().map_err(|cause| format!("{flag} cannot be {}: {cause}", quoted(&value)))?))
    }

    /// Takes what is left, which must be `N` operands or none.
    pub fn operands<const N: usize>(mut self) -> Outcome<Option<[OsString; N]>> {
        if let Some(unknown) = self.words.iter().find(|word| is_any_flag(word)) {
            return Err(format!("there is no flag {}; see --help", unknown.display()).into());
        }
        self.words.append(&mut self.after_dashes);
        match self.words.len() {
            0 => Ok(None),
            found => self.words.try_into().map(Some).map_err(|_| {
                format!("expected {} or none, found {found}; see --help", counted(N as u128, "argument"))
                    .into()
            }),
        }
    }
}

fn is_any_flag(word: &OsString) -> bool {
    word.as_encoded_bytes().starts_with(b"--")
}

/// An argument as text.
pub fn unicode(word: OsString) -> Outcome<String> {
    word.into_string().map_err(|word| format!("{word:?} is not valid Unicode").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Outcome<(Option<u8>, bool, Option<[OsString; 1]>)> {
        let mut arguments = Arguments::new(line.split_whitespace().map(Into::into));
        Ok((arguments.value("--size")?, arguments.switch("--dot"), arguments.operands()?))
    }

    #[test]
    fn flags_go_anywhere_before_two_dashes() {
        assert_eq!(parse("").unwrap(), (None, false, None));
        assert_eq!(parse("--dot file --size 3").unwrap(), (Some(3), true, Some(["file".into()])));
        assert_eq!(parse("--size=3 -- --dot").unwrap(), (Some(3), false, Some(["--dot".into()])));
    }

    #[test]
    fn mistakes_are_named() {
        for (line, expected) in [
            ("--size --dot", "--size needs a value"),
            ("--size -1", "--size cannot be \"-1\": invalid digit found in string"),
            ("--size 1 --size=2", "--size is given twice"),
            ("--sise 1", "there is no flag --sise; see --help"),
            ("a b", "expected 1 argument or none, found 2; see --help"),
        ] {
            assert_eq!(parse(line).unwrap_err().to_string(), expected);
        }
    }
}
