use optlist::optimize;

fn main() {
    let xs = [1, 2, 3];
    let _ = optimize!(treeLabelling([0_usize, 0], 0..2));
    let _ = optimize!(minBySum(derivations(0.5_f64, |_| [(1, None)])));
    let _ = optimize!(minByMapSum(|join| join.left.is_empty(), bracketings(&xs)));
    let _ = optimize!(minByMapSum(|_| 1, minByMapSum(|_| 0.5_f64, bracketings(&xs))));
    let _ = optimize!(total(weighted(|_| true, bracketings(&xs))));
    let _ = optimize!(marginals(weighted(|_| 2_u32, bracketings(&xs))));
}
