//! The five likeliest paths through a hidden Markov model. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, unicode};
use spec::Region;
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the five likeliest places for the splice site between an exon and an intron.

Usage: viterbi [BASES]

  BASES  a DNA sequence: the letters A, C, G and T";

const BASES: &str = "CTTCATGTGAAAGCAGACGTAAGTCA";

fn main() -> ExitCode {
    command::run(&[HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let letters = arguments.operands()?.map_or(Ok(BASES.into()), |[bases]| unicode(bases))?;
    let base = |(position, letter): (usize, char)| {
        "ACGT"
            .find(letter.to_ascii_uppercase())
            .ok_or_else(|| format!("base {position} is {letter:?}, not A, C, G or T"))
    };
    let bases = (1..).zip(letters.chars()).map(base).collect::<Result<Vec<_>, _>>()?;
    let mut paths = spec::likeliest(5, &bases)?;
    paths.retain(|(log_probability, path)| log_probability.is_finite() && !path.is_empty());
    if paths.is_empty() {
        return Err(
            "no path is possible: a splice site needs an A or a G that is neither first nor last".into()
        );
    }

    writeln!(out, "   log P  {letters}")?;
    for (log_probability, path) in paths {
        let regions: String = path.into_iter().map(|(_, region)| sign(region)).collect();
        writeln!(out, "{log_probability:8.2}  {regions}")?;
    }
    Ok(writeln!(out, "\n= exon, ^ splice site, . intron")?)
}

fn sign(region: Region) -> char {
    match region {
        Region::Exon => '=',
        Region::Splice => '^',
        Region::Intron => '.',
    }
}
