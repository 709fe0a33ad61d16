//! The five likeliest paths through a hidden Markov model, and the chance of each splice site. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, unicode};
use spec::Region;
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the five likeliest places for the splice site between an exon and an intron,
and the chance of each.

Usage: viterbi [BASES]

  BASES  a DNA sequence: the letters A, C, G and T";

const BASES: &str = "CTTCATGTGAAAGCAGACGTAAGTCA";
/// Less would be printed as 0.
const SHOWN_CHANCE: f64 = 0.0005;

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

    let posteriors = spec::posteriors(&bases)?;
    writeln!(out, "   log P  {letters}  chance")?;
    for (log_probability, path) in paths {
        let chance: f64 = path
            .iter()
            .filter(|(_, region)| *region == Region::Splice)
            .map(|site| posteriors.get(site))
            .sum();
        let regions: String = path.into_iter().map(|(_, region)| sign(region)).collect();
        writeln!(out, "{log_probability:8.2}  {regions}  {chance:6.3}")?;
    }
    writeln!(out, "\nposition  base  chance of the splice site")?;
    for (position, letter) in letters.chars().enumerate() {
        let chance = posteriors.get(&(position, Region::Splice));
        if chance >= SHOWN_CHANCE {
            writeln!(out, "{:8}  {letter:>4}  {chance:.3}", position + 1)?;
        }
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
