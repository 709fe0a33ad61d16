//! The best-adapted gene for a protein of 1,500 residues, with no restriction site and a limit on its G and C.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// Three bases of two bits each, in the order A, C, G, T, and how well the host reads them.
type Codon = (u8, i32);

pub struct Gene {
    pub synonyms: Vec<Vec<Codon>>,
    /// An automaton over codons. State 0 is the start, and `SITE` has seen a restriction site.
    pub after: Vec<[u8; 64]>,
    pub most_gc: usize,
}

const SITE: u8 = u8::MAX;

pub fn input(rng: &mut Rng) -> Gene {
    let code = b"KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";
    let fit: Vec<i32> = (0..64).map(|c| rng.int(0, 600) as i32 + 200 * gc(c) as i32).collect();
    let synonyms: Vec<Vec<Codon>> = (0..1500)
        .map(|_| {
            let residue = b"ACDEFGHIKLMNPQRSTVWY"[rng.below(20)];
            (0..64).filter(|&c| code[c] == residue).map(|c| (c as u8, fit[c])).collect()
        })
        .collect();
    let sites = ["GAATTC", "GGATCC", "AAGCTT", "CTCGAG", "GGTCTC", "GAGACC", "GCGGCCGC", "TCTAGA"];
    let mut prefixes: Vec<&str> = sites.iter().flat_map(|site| (0..site.len()).map(|n| &site[..n])).collect();
    prefixes.sort_unstable();
    prefixes.dedup();
    let read = |prefix: &str, codon: usize| {
        let bases = [4, 2, 0].map(|shift| ['A', 'C', 'G', 'T'][(codon >> shift) & 3]);
        let text: String = prefix.chars().chain(bases).collect();
        if sites.iter().any(|site| text.contains(site)) {
            return SITE;
        }
        (0..=text.len()).find_map(|cut| prefixes.binary_search(&&text[cut..]).ok()).unwrap_or(0) as u8
    };
    let after = prefixes.iter().map(|prefix| std::array::from_fn(|codon| read(prefix, codon))).collect();
    Gene { most_gc: synonyms.len() * 3 * 45 / 100, synonyms, after }
}

pub fn spec(gene: &Gene) -> Result<f64, Error> {
    let read = |&(codon, _): &Codon, state: u8| gene.after[state as usize][codon as usize];
    Ok(built!(optimize!(
        leftToRight(maxByMapSum(|codon| codon.1,
            always(!= SITE, read, 0,
                always(<= gene.most_gc, sumOf(|codon| gc(codon.0)), choices(&gene.synonyms))))),
        limits()
    )?))
}

pub fn by_hand(gene: &Gene) -> f64 {
    black_box(solve(gene)).0.into()
}

fn gc(codon: u8) -> usize {
    ((codon ^ (codon >> 1)) & 0b01_0101).count_ones() as usize
}

fn solve(gene: &Gene) -> (i32, Vec<u8>) {
    const NONE: i32 = i32::MIN / 2;
    let width = gene.most_gc + 1;
    // For each place, the states reached, each with its best score by count of G and C.
    let mut layers = vec![vec![(0_u8, vec![0])]];
    for (i, codons) in gene.synonyms.iter().enumerate() {
        let mut next: Vec<(u8, Vec<i32>)> = vec![];
        for (state, row) in &layers[i] {
            for &(codon, fit) in codons {
                let to = gene.after[*state as usize][codon as usize];
                if to == SITE {
                    continue;
                }
                let at = next.iter().position(|other| other.0 == to).unwrap_or_else(|| {
                    next.push((to, vec![NONE; width.min(row.len() + 3)]));
                    next.len() - 1
                });
                for (new, old) in next[at].1.iter_mut().skip(gc(codon)).zip(row) {
                    *new = (*new).max(old + fit);
                }
            }
        }
        layers.push(next);
    }
    let (best, mut state, mut used) = layers[gene.synonyms.len()]
        .iter()
        .flat_map(|(state, row)| row.iter().enumerate().map(|(used, &score)| (score, *state, used)))
        .max()
        .expect("there is a gene");
    let (mut score, mut chosen) = (best, vec![]);
    for (codons, layer) in gene.synonyms.iter().zip(&layers).rev() {
        let (from, &(codon, fit)) = layer
            .iter()
            .flat_map(|from| codons.iter().map(move |codon| (from, codon)))
            .find(|&((from, row), &(codon, fit))| {
                gene.after[*from as usize][codon as usize] == state
                    && used.checked_sub(gc(codon)).and_then(|used| row.get(used)) == Some(&(score - fit))
            })
            .expect("a cell has a source");
        (state, used, score) = (from.0, used - gc(codon), score - fit);
        chosen.push(codon);
    }
    chosen.reverse();
    (best, chosen)
}
