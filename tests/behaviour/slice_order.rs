//! The lexicographic objectives, on inputs whose tails agree for a long way.

use optlist::{naive, optimize};
use std::cell::Cell;
use std::cmp::Ordering;

fn repetitive_inputs(len: usize) -> [Vec<u8>; 6] {
    let spelt = |letter: &dyn Fn(usize) -> bool| (0..len).map(|place| u8::from(letter(place))).collect();
    [
        spelt(&|_| true),
        spelt(&|place| place != len / 2),
        spelt(&|place| place == len / 2),
        spelt(&|place| place % 3 != 0),
        spelt(&|place| (place % 2 == 0) != (place == len / 2)),
        spelt(&|place| place % (len / 5) != 0),
    ]
}

struct Counted<'a>(u8, &'a Cell<usize>);

impl PartialEq for Counted<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.1.set(self.1.get() + 1);
        self.0.partial_cmp(&other.0)
    }
}

#[test]
fn comparisons_grow_as_n_log_n() {
    const LEN: usize = 3000;
    let calls = Cell::new(0);
    let key = |x: &u8| Counted(*x, &calls);
    for (number, xs) in repetitive_inputs(LEN).iter().enumerate() {
        macro_rules! assert_few {
            ($($generator:ident)*) => {$(
                assert!(optimize!(maxByMapLexico(key, $generator(xs))).is_ok());
                assert!(optimize!(minByMapLexico(key, $generator(xs))).is_ok());
                assert!(optimize!(minByMapLexico(key, constraint(>= 2, length, $generator(xs)))).is_ok());
                let each = calls.take() / 3 / LEN;
                assert!(each <= 6 * LEN.ilog2() as usize, "{each} for {} of input {number}", stringify!($generator));
            )*};
        }
        assert_few!(tails inits segs subsequences);
    }
}

#[test]
fn long_ties_give_the_lists_of_brute_force() {
    for xs in &repetitive_inputs(120) {
        macro_rules! assert_agree {
            ($($spec:tt)+) => {
                let (fast, slow) = (optimize!($($spec)+).unwrap(), naive!($($spec)+).unwrap());
                assert_eq!((fast.first(), fast.count()), (slow.first(), slow.count()), "{}", stringify!($($spec)+));
            };
        }
        assert_agree!(maxByLexico(tails(xs)));
        assert_agree!(maxByMapLexico(|x| 1 - x, segs(xs)));
        assert_agree!(minByMapLexico(|x| x, constraint(>= 55, length, segs(xs))));
        assert_agree!(maxByMapLexico(|x| x, constraint(== 40, length, segs(xs))));
        assert_agree!(minByMapLexico(|x| x.to_string(), constraint(>= 40, length, tails(xs))));
        assert_agree!(maxByAccumLexico(|last, &x| (x, vec![x, last]), 0, tails(xs)));
        assert_agree!(leftToRight(maxByAccumLexico(|last, &x| (x, vec![x, last]), 0, tails(xs))));
    }
}

#[test]
fn the_greatest_of_many_tails_is_that_of_slices() {
    for xs in repetitive_inputs(3000) {
        let greatest = (0..xs.len()).map(|start| xs[start..].to_vec()).max();
        assert_eq!(optimize!(maxByLexico(tails(xs))).unwrap().first(), greatest);
    }
}

#[test]
fn the_state_after_a_whole_list_is_not_carried_on() {
    struct Cloned<'a>(usize, &'a Cell<usize>);
    impl Clone for Cloned<'_> {
        fn clone(&self) -> Self {
            self.1.set(self.1.get() + 1);
            Self(self.0, self.1)
        }
    }
    impl PartialEq for Cloned<'_> {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Cloned<'_> {}
    impl std::hash::Hash for Cloned<'_> {
        fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
            self.0.hash(hasher);
        }
    }
    let clones = Cell::new(0);
    let best =
        optimize!(maxByAccumLexico(|last, x| (Cloned(x, last.1), x), Cloned(0, &clones), tails(0..2000)));
    assert_eq!(best.unwrap().first(), Some(vec![1999]));
    assert!(clones.get() < 10 * 2000, "{} clones", clones.get());
}
