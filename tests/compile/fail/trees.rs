use optlist::{explain, naive, optimize};

fn main() {
    let (xs, parents) = ([1, 2, 3], [None, Some(0)]);
    let _ = optimize!(always(<= 3, length, bracketings(&xs)));
    let _ = optimize!(forEach(0..2, |k| always(<= 1, sumOf(|v| v.label * k)), treeLabelling(parents, 0..2)));
    let _ = naive!(constraint(<= 3, |v, most| v.label.max(most), 0, treeLabelling(parents, 0..2)));
    let _ = optimize!(minByAccumMax(|last, x| (x, x - last), 0, derivations(0, rules)));
    let _ = explain!(total(weighted(|last, join| (join, 1), 0, bracketings(&xs))));
    let _ = optimize!(minByLexico(bracketings(&xs)));
    let _ = optimize!(pareto(maxByMapSum(f), minByMapSum(g), bracketings(&xs)));
    let _ = optimize!(anytime(minByMapSum(f, bracketings(&xs))));
    let _ = optimize!(#[monge] minByMapSum(f, bracketings(&xs)));
    let _ = optimize!(top(2, minByMapMax(f, bracketings(&xs))));
    let _ = (xs, parents);
}
