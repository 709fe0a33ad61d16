//! Elements that are not `Copy`.

use optlist::{Error, naive, optimize};

fn words() -> Vec<String> {
    Vec::new()
}

fn optimized() -> Result<(), Error> {
    optimize!(maxByMapSum(|word| word.len(), segs(words())))?.first();
    optimize!(inits(words()))?.first();
    optimize!(tails(words()))?.first();
    optimize!(always(< 3, length, subsequences(words())))?.first();
    optimize!(maxByLexico(permutations(words())))?.first();
    optimize!(marking(words()))?.first();
    optimize!(labelling(words(), 0..2))?.first();
    optimize!(labelling(0..2, words()))?.first();
    optimize!(choices([words()]))?.first();
    optimize!(alignments(words(), 0..2))?.first();
    optimize!(alignments(0..2, words()))?.first();
    optimize!(generate(|g| g.extend(String::new(), g.nil())))?.first();
    Ok(())
}

fn by_brute_force() -> Result<(), Error> {
    naive!(maxByMapSum(|word| word.len(), segs(words())))?.first();
    naive!(maxByLexico(permutations(words())))?.first();
    naive!(choices([words()]))?.first();
    Ok(())
}

fn main() {}
