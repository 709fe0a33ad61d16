#[path = "../../../examples/knapsack/spec.rs"]
mod spec;

use optlist::Limits;
use optlist_suite::knapsack;

fn best(text: &str) -> Option<(i64, Vec<usize>)> {
    let instance = knapsack::parse(text).unwrap();
    let best = spec::pack(&instance, &Limits::new()).unwrap();
    Some((best.score()?, best.first()?.into_iter().map(|(index, _)| index).collect()))
}

#[test]
fn weights_and_values_may_be_zero_negative_or_decimal() {
    assert_eq!(best("3 5\n60 1\n100 2\n120 3"), Some((220, vec![1, 2])));
    assert_eq!(best("3 0\n5 0\n-5 0\n9 1"), Some((5, vec![0])));
    assert_eq!(best("2 1\n-1 -4\n10 5"), Some((9, vec![0, 1])));
    assert_eq!(best("2 0.3\n1 0.1\n1 0.2"), Some((2, vec![0, 1])));
    assert_eq!(best("1 -1\n1 1"), None);
}
