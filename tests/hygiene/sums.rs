//! A closure that adds is checked however it is spelt, and keeps its meaning if it is no sum.

use optlist::{Error, naive, optimize};

#[derive(Clone, Copy)]
struct Item {
    weight: u8,
}

impl Item {
    fn weight(self) -> u8 {
        self.weight
    }
}

const ITEMS: [Item; 2] = [Item { weight: 200 }, Item { weight: 100 }];

/// Both items together leave a `u8`, so the best takes 200 alone.
macro_rules! assert_checked {
    ($($fold:tt)+) => {
        assert_score!(200, maxByMapSum(|item| u32::from(item.weight), always(<= 250, $($fold)+, subsequences(ITEMS))));
        assert_score!(200, maxByMapSum(|item| u32::from(item.weight), constraint(..=250, $($fold)+, segs(ITEMS))));
    };
}

#[test]
fn a_namesake_of_the_state_leaves_a_sum_checked() {
    assert_checked!(sumOf(|item| item.weight));
    assert_checked!(|item, r| r + item.weight, 0_u8);
    assert_checked!(|item, weight| weight + item.weight, 0_u8);
    assert_checked!(|item, weight| item.weight() + weight, 0_u8);
    assert_checked!(|item, weight| weight + Item::weight(Item { weight: item.weight }), 0_u8);
    assert_checked!(
        |item, weight| weight + {
            let Item { weight } = item;
            weight
        },
        0_u8
    );
    assert_checked!(|item, r| r + [item].iter().map(|r| r.weight).sum::<u8>(), 0_u8);
    assert_checked!(
        |Item { weight }, r| r + {
            debug_assert!(weight > 0, "{weight}");
            weight
        },
        0_u8
    );
}

#[test]
fn so_do_references_types_and_attributes() {
    assert_checked!(|x, r| r + &x.weight, 0_u8);
    assert_checked!(|x, r| &x.weight() + r, 0);
    assert_checked!(move |x: Item, r: u8| -> u8 { r + (x.weight) }, 0);
    assert_checked!(|#[allow(non_snake_case)] It, r| r + { It.weight }, 0_u8);
}

#[test]
fn a_generic_addend_is_checked_once_its_type_is_known() {
    fn fitting<T: Copy>(weights: [T; 2]) -> [Option<u128>; 2]
    where
        u8: std::ops::Add<T, Output = u8>,
    {
        [
            optimize!(always(<= 250, |x, r| r + x, 0_u8, subsequences(weights))).unwrap().count(),
            naive!(always(<= 250, |x, r| r + x, 0_u8, subsequences(weights))).unwrap().count(),
        ]
    }
    assert_eq!([fitting::<u8>([200, 100]), fitting::<&u8>([&200, &100])], [[Some(3); 2]; 2]);
}

#[test]
fn brute_force_reports_a_sum_that_has_not_failed_for_good() {
    let overflows = |error: Option<Error>| matches!(error, Some(Error::Overflow { .. }));
    assert!(overflows(naive!(always(>= 0, |x, r| r + x, 0_i8, inits([100, 100]))).err()));
    assert!(overflows(naive!(constraint(<= 100, |x, r| r + x, 0_i8, inits([-100, 100, 100]))).err()));
    assert_score!(-100, minBySum(always(>= -120, |x, r| r + x, 0_i8, inits([-100_i8, -100]))));
}

#[test]
fn an_addend_may_borrow_from_the_element_or_a_temporary() {
    let start = String::new;
    assert_score!(
        2,
        maxByMapSum(
            |_| 1,
            always(|s| s.len() < 3, |x, r| r + x.0.to_string().as_str(), start(), segs([(1,); 3]))
        )
    );
    assert_score!(
        2,
        maxByMapSum(|_| 1, always(|s| s.len() < 3, |x, r| r + &x.0.to_string(), start(), segs([(1,); 3])))
    );
}

#[test]
fn a_binding_from_another_macro_does_not_hide_the_state() {
    macro_rules! doubling {
        ($namesake:ident) => {
            assert_score!(3, maxBySum(constraint(== 8, |x, r| r + { let $namesake = x; r * $namesake }, 1, inits([1; 9]))))
        };
    }
    doubling!(r);
}

#[test]
fn an_element_from_another_macro_may_share_the_name_of_the_state() {
    macro_rules! adding {
        ($element:ident) => {
            assert_checked!(|$element, r| r + $element.weight, 0_u8)
        };
    }
    adding!(r);
}
