#[path = "../../../examples/knapsack/spec.rs"]
mod spec;

use optlist::Limits;
use optlist_runtime::tuning::{Forcing, Tuning};
use optlist_suite::knapsack;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

fn best(text: &str) -> Option<(i64, Vec<usize>)> {
    let instance = knapsack::parse(text).unwrap();
    let best = spec::pack(&instance, &Limits::new()).unwrap();
    let found = spec::pack_in_time(&instance, &Limits::new()).unwrap();
    assert_eq!((found.score(), found.is_proven()), (best.score(), true), "{text}");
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

#[test]
fn the_promise_holds_of_weights_of_either_sign() -> Result<(), optlist::Error> {
    let bound = Some(Forcing { multiplier_errors: [0.0; 3], first_gap: None, packs: false });
    let (beams_alone, mut rng) = (Tuning { bound, ..Tuning::AUTOMATIC }.limits(), StdRng::seed_from_u64(1));
    for _ in 0..200 {
        let mut text = format!("14 {}", rng.random_range(-10..100));
        text.extend((0..14).map(|_| format!("\n{} {}", rng.random_range(-5..30), rng.random_range(-5..30))));
        let instance = knapsack::parse(&text).unwrap();
        let found = spec::pack_in_time(&instance, &beams_alone)?;
        assert_eq!(found.score(), spec::pack(&instance, &Limits::new())?.score(), "{text}");
    }
    Ok(())
}
