//! What the examples share as programs: arguments, `--help`, output and the exit status.

use crate::error::quoted;
use lexopt::{Arg, Parser};
use std::collections::HashMap;
use std::error::Error;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use std::str::FromStr;

/// A result whose error is a message for the person at the terminal.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Runs `program` on the process's arguments and standard output, or prints the help when asked.
///
/// The parts of `help` also declare the flags, each on an indented line: `--flag VALUE` or `--switch`,
/// then two spaces and what it does.
pub fn run(help: &[&str], program: fn(Arguments, &mut dyn Write) -> Outcome) -> ExitCode {
    let help = help.join("\n\n");
    let words: Vec<OsString> = std::env::args_os().skip(1).collect();
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome =
        if words.iter().take_while(|&word| word != "--").any(|word| word == "--help" || word == "-h") {
            writeln!(out, "{help}").map_err(Into::into)
        } else {
            Arguments::parse(&help, words).and_then(|arguments| program(arguments, &mut out))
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

/// The flags and operands of a command line.
#[derive(Debug, Default)]
pub struct Arguments {
    flags: HashMap<String, Option<OsString>>,
    operands: Vec<OsString>,
}

impl Arguments {
    fn parse(help: &str, words: Vec<OsString>) -> Outcome<Self> {
        let (mut parser, mut arguments) = (Parser::from_args(words), Self::default());
        loop {
            // There are no short flags, so `-5` and `-ing` are operands.
            arguments.operands.extend(std::iter::from_fn(|| next_plain_word(&mut parser)));
            match parser.next()? {
                Some(Arg::Long(name)) => arguments.add_flag(help, format!("--{name}"), &mut parser)?,
                Some(Arg::Value(operand)) => arguments.operands.push(operand),
                Some(short) => return Err(short.unexpected().into()),
                None => return Ok(arguments),
            }
        }
    }

    fn add_flag(&mut self, help: &str, flag: String, parser: &mut Parser) -> Outcome {
        let mut declared = help.lines().filter_map(|line| line.strip_prefix("  ")?.split("  ").next());
        let usage = declared.find(|usage| usage.split(' ').next() == Some(&flag));
        let usage = usage.ok_or_else(|| format!("there is no flag {flag}; see --help"))?;
        let value = usage.contains(' ').then(|| {
            let value = parser.optional_value().or_else(|| next_plain_word(parser));
            value.ok_or_else(|| format!("{flag} needs a value"))
        });
        match self.flags.insert(flag.clone(), value.transpose()?) {
            Some(Some(_)) => Err(format!("{flag} is given twice").into()),
            _ => Ok(()),
        }
    }

    /// Whether `flag` was given.
    pub fn switch(&self, flag: &str) -> bool {
        self.flags.contains_key(flag)
    }

    /// The value of `flag VALUE` or `flag=VALUE`.
    pub fn value<T: FromStr<Err: Display>>(&self, flag: &str) -> Outcome<Option<T>> {
        let Some(Some(value)) = self.flags.get(flag) else { return Ok(None) };
        let value = unicode(value.clone())?;
        Ok(Some(value.parse().map_err(|cause| format!("{flag} cannot be {}: {cause}", quoted(&value)))?))
    }

    /// The operands, which must be `N` or none.
    pub fn operands<const N: usize>(&self) -> Outcome<Option<[OsString; N]>> {
        match self.operands.len() {
            0 => Ok(None),
            found => self.operands.clone().try_into().map(Some).map_err(|_| {
                format!("expected {} or none, found {found}; see --help", counted(N as u128, "argument"))
                    .into()
            }),
        }
    }

    /// The value of a flag that says how to read a file, and so needs one.
    pub fn file_value<T: FromStr<Err: Display>>(&self, flag: &str) -> Outcome<Option<T>> {
        if self.switch(flag) && self.operands.is_empty() {
            return Err(format!("{flag} needs a file to read; see --help").into());
        }
        self.value(flag)
    }
}

fn next_plain_word(parser: &mut Parser) -> Option<OsString> {
    parser.try_raw_args()?.next_if(|word| !word.as_encoded_bytes().starts_with(b"--"))
}

/// An argument as text.
pub fn unicode(word: OsString) -> Outcome<String> {
    word.into_string().map_err(|word| format!("{word:?} is not valid Unicode").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Outcome<(Option<u8>, bool, Option<[OsString; 1]>)> {
        let help = "  --size N  how large\n  --dot     a picture";
        let arguments = Arguments::parse(help, line.split_whitespace().map(Into::into).collect())?;
        Ok((arguments.value("--size")?, arguments.switch("--dot"), arguments.operands()?))
    }

    #[test]
    fn flags_go_anywhere_before_two_dashes() {
        assert_eq!(parse("").unwrap(), (None, false, None));
        assert_eq!(parse("--dot file --size 3").unwrap(), (Some(3), true, Some(["file".into()])));
        assert_eq!(parse("--size=3 -- --dot").unwrap(), (Some(3), false, Some(["--dot".into()])));
        assert_eq!(parse("--dot -ing --dot").unwrap(), (None, true, Some(["-ing".into()])));
    }

    #[test]
    fn mistakes_are_named() {
        for (line, expected) in [
            ("--size --dot", "--size needs a value"),
            ("--size -1", "--size cannot be \"-1\": invalid digit found in string"),
            ("--size 1 --size=2", "--size is given twice"),
            ("--dot=1", "unexpected argument for option '--dot': \"1\""),
            ("--sise 1", "there is no flag --sise; see --help"),
            ("a b", "expected 1 argument or none, found 2; see --help"),
        ] {
            assert_eq!(parse(line).unwrap_err().to_string(), expected);
        }
    }
}
