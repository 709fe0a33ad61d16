//! No tokens make a macro panic, or give anything but an expression or one error.

use super::{tokens, with_crate};
use crate::Macro;
use crate::parse::FORMS;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const SPECS: &[&str] = &[
    "maxByAccumSum(step, 0, always(<7, count, 0, marking(xs))), Limits::new().memory(1 << 20)",
    "maxByLexico(maxByMapSum(|_| 1, always(>=0, step, y.len() as isize, subsequences(x))))",
    "leftToRight(top(3, minByMapSum(|b| b.len(), constraint(2..=5, length, partitions(&xs, 1..)))))",
    "pareto(maxByMapSum(f), minBySum(), maxByAccumSum(g, (0, 0)), labelling(xs, 0..3))",
    "scoreOf(constraint(|s| s % 2 == 0, sumOf(|x| x), minByMapLexico(f, alignments(xs, ys))))",
    "maxSum(always(<= -1, move |x: &i64, r: i64| -> i64 { r + &(x * 2) }, -4, among(&best)))",
    "minByAccumLexico(f, 'a', constraint(!= 1, |x, r| x.w + r, 0, generate(|g| g.nil())))",
    "anytime(maxBySum(every(p, forEach(0..n, move |k| { let c = k; always(<= c, sumOf(|x| x[k])) }, segs(xs)))))",
    "#[atBest(g)] minByAccumSum(f, 0, #[lessIsBetter(s)] #[lookAhead(|s, x| s < x)] always(< 9, f, 0, permutations(xs)))",
    "marginalsBy(key, weighted(step, 0, minByAccumMax(f, 0, maxByRatio(f, g, always(< 3, length, segs(xs))))))",
    "anytime(maxByMapMin(f, every(p, permutations(xs))))",
    "#[monge] #[cutCostsAtMost(1)] minByMapSum(f, #[longerFailsToo] every(p, partitions(xs)))",
];

const FRAGMENTS: &str = "
    , , , < <= > >= == != = .. ..= | || & * - + ! ? . :: : ; # $ @ -> => 'a _ () [] {} r r#fn é self fn let as
    move async return 0 1.5 1e999 340282366920938463463374607431768211456 true b'x' '\\u{10ffff}' \"{r}\" c\"\"
    filter maxBy minByMax maxByé |x,r|r+x #[monge] #[] |k|
";

const DELIMITERS: [Delimiter; 4] =
    [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace, Delimiter::None];

/// Makes one change, at any depth.
fn mutate(stream: TokenStream, rng: &mut StdRng) -> TokenStream {
    let mut trees: Vec<TokenTree> = stream.into_iter().collect();
    let start = rng.random_range(0..=trees.len());
    let groups: Vec<usize> = (0..trees.len()).filter(|&i| matches!(trees[i], TokenTree::Group(_))).collect();
    if let Some(&index) = groups.choose(rng).filter(|_| rng.random_bool(0.7))
        && let TokenTree::Group(group) = &trees[index]
    {
        trees[index] = Group::new(group.delimiter(), mutate(group.stream(), rng)).into();
        return trees.into_iter().collect();
    }
    let end = (start + rng.random_range(0..4)).min(trees.len());
    let old: TokenStream = trees[start..end].iter().cloned().collect();
    let fragments: Vec<&str> = FRAGMENTS.split_whitespace().collect();
    let new = match rng.random_range(0..7) {
        0 => TokenStream::new(),
        1 => [old.clone(), old].into_iter().collect(),
        2 => trees[start..end].iter().rev().cloned().collect(),
        3 => TokenTree::from(Group::new(*pick(&DELIMITERS, rng), old)).into(),
        4 => tokens(pick(FORMS, rng).name),
        5 => tokens(pick::<&str>(SPECS, rng)),
        _ => tokens(pick::<&str>(&fragments, rng)),
    };
    trees.splice(start..end, new);
    trees.into_iter().collect()
}

fn pick<'a, T>(options: &'a [T], rng: &mut StdRng) -> &'a T {
    options.choose(rng).expect("there are options")
}

#[test]
fn a_mutated_spec_gives_an_expression_or_one_error() {
    std::thread::scope(|scope| (2009..2013).for_each(|seed| drop(scope.spawn(move || try_mutations(seed)))));
}

fn try_mutations(seed: u64) {
    const ROUNDS: usize = 2500;
    let mut rng = StdRng::seed_from_u64(seed);
    let mut accepted = 0;
    for _ in 0..ROUNDS {
        let original = tokens(pick::<&str>(SPECS, &mut rng));
        let spec = (0..rng.random_range(1..4)).fold(original, |spec, _| mutate(spec, &mut rng));
        let errors = [Macro::Optimize, Macro::Naive, Macro::Explain].map(|called| {
            let output = crate::expand(with_crate(&spec), called);
            assert!(syn::parse2::<syn::Expr>(output.clone()).is_ok(), "{spec}\ngave {output}");
            output.to_string().matches("compile_error").count()
        });
        assert!(errors == [0; 3] || errors == [1; 3], "{spec}\ngave {errors:?} errors");
        accepted += usize::from(errors == [0; 3]);
    }
    assert!((ROUNDS / 20..ROUNDS / 2).contains(&accepted), "{accepted} specs were accepted");
}
