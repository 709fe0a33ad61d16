//! Reads an expression in NumPy's notation, and the sizes of its indices.

use crate::spec::Network;
use optlist_suite::command::Outcome;

/// The orders of n tensors have 3ⁿ/2 steps among them.
const MOST_TENSORS: usize = 16;

pub struct Expression {
    pub inputs: Vec<String>,
    pub output: String,
    /// The indices, as they first appear.
    letters: Vec<char>,
}

impl Expression {
    pub fn parse(text: &str) -> Outcome<Self> {
        let text: String = text.split_whitespace().collect();
        if text.is_empty() {
            return Err("the expression is empty; write one such as 'ab,bc->ac'".into());
        }
        let (inputs, output) =
            text.split_once("->").map_or((&text[..], None), |(inputs, output)| (inputs, Some(output)));
        let used: Vec<char> = inputs.chars().filter(|&letter| letter != ',').collect();
        match used
            .iter()
            .copied()
            .chain(output.unwrap_or_default().chars())
            .find(|letter| !letter.is_alphabetic())
        {
            Some('.') => return Err("`...` is not supported; give each index a letter".into()),
            Some(',') => return Err("there can be only one tensor after `->`".into()),
            Some('-' | '>') => {
                return Err("write `->` once, in quotes so that the shell leaves it alone".into());
            }
            Some(other) => return Err(format!("{other:?} cannot be an index, as it is not a letter").into()),
            None => {}
        }
        let mut letters = Vec::new();
        for &letter in &used {
            if !letters.contains(&letter) {
                letters.push(letter);
            }
            if letters.len() > 64 {
                return Err("there can be at most 64 indices".into());
            }
        }
        let output = output.map_or_else(|| used_once(&letters, &used), String::from);
        for (place, letter) in output.char_indices() {
            if !letters.contains(&letter) {
                return Err(format!("the output's index {letter} is in no input").into());
            } else if output[..place].contains(letter) {
                return Err(format!("the output has the index {letter} twice").into());
            }
        }
        let inputs: Vec<String> = inputs.split(',').map(String::from).collect();
        if inputs.len() > MOST_TENSORS {
            return Err(format!("there can be at most {MOST_TENSORS} tensors, not {}", inputs.len()).into());
        }
        Ok(Self { inputs, output, letters })
    }

    /// `sizes` is a list such as `a=2,bc=30`.
    pub fn network(&self, sizes: &str) -> Outcome<Network> {
        let mut known = vec![None; self.letters.len()];
        for entry in sizes.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
            let (letters, size) = entry
                .split_once('=')
                .ok_or_else(|| format!("expected a size such as a=10, found {entry:?}"))?;
            let size = size.trim().parse::<u64>().ok().filter(|&size| size > 0);
            let size = size.ok_or_else(|| {
                format!("a size must be a whole number from 1 to 2^64 - 1, unlike {entry:?}")
            })?;
            for letter in letters.chars().filter(|letter| !letter.is_whitespace()) {
                let index =
                    self.index(letter).ok_or_else(|| format!("the expression has no index {letter:?}"))?;
                if known[index].replace(u128::from(size)).is_some() {
                    return Err(format!("the size of {letter} is given twice").into());
                }
            }
        }
        let size = |(size, letter): (Option<u128>, &char)| {
            size.ok_or_else(|| format!("the index {letter} has no size; add {letter}=SIZE"))
        };
        let sizes = known.into_iter().zip(&self.letters).map(size).collect::<Result<_, _>>()?;
        let inputs: Vec<u64> = self.inputs.iter().map(|input| self.mask(input)).collect();
        Ok(Network::new(&inputs, self.mask(&self.output), sizes))
    }

    pub fn spell(&self, indices: u64) -> String {
        self.letters
            .iter()
            .enumerate()
            .filter(|(index, _)| indices >> index & 1 == 1)
            .map(|(_, letter)| letter)
            .collect()
    }

    fn index(&self, letter: char) -> Option<usize> {
        self.letters.iter().position(|&known| known == letter)
    }

    fn mask(&self, tensor: &str) -> u64 {
        tensor.chars().filter_map(|letter| self.index(letter)).fold(0, |mask, index| mask | 1 << index)
    }
}

/// The output where none is written: the indices that appear once, in order.
fn used_once(letters: &[char], used: &[char]) -> String {
    let mut once = letters.to_vec();
    once.retain(|letter| used.iter().filter(|&other| other == letter).count() == 1);
    once.sort_unstable();
    String::from_iter(once)
}
