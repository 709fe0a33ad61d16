//! The expansion relies on no name that the caller can change.

/// One spec for each kind of call that the macros emit.
macro_rules! assert_every_form_works {
    () => {
        let xs = crate::XS;
        assert_score!(11, maxBySum(always(<= 2, length, constraint(!= 0, sumOf(|x| x), subsequences(xs)))));
        assert_score!(9, maxByLexico(maxByMapSum(|x| x, constraint(..10, |x, r| r + x, 0, segs(xs)))));
        assert_score!((12, 4), minByMapSum(|_| 1, maxByAccumSum(|(), x| ((), x), (), inits(xs))));
        assert_score!(2, leftToRight(minByMapSum(|_| 1, always(|n| *n < 3, length, partitions(xs, ..4)))));
        assert_score!(11, maxBySum(every(|x| *x != 2, forEach([2, 3], |k| always(<= k, sumOf(|_| 1)), subsequences(xs)))));
        assert_score!(5, #[monge] minByMapSum(|block| block.len().pow(2), #[longerFailsToo] every(|block| block.len() < 3, partitions(xs))));
        ::std::assert_eq!(::optlist::optimize!(top(1, maxBySum(tails(xs)))).unwrap()[0].0, 6);
        ::std::assert_eq!(::optlist::naive!(maxSum(tails(xs))).unwrap().unwrap(), 6);
        let front = ::optlist::optimize!(pareto(maxBySum(), minByMapSum(|_| 1), inits(xs))).unwrap().front();
        ::std::assert_eq!(front.len(), 4);
        ::std::assert!(::optlist::explain!(segs(xs)).contains("rule 8"));
    };
}

#[expect(dead_code, reason = "the names are here to be tripped over")]
mod prelude_shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Limits;
    trait Iterator {}
    trait IntoIterator {}
    trait PartialOrd {}
    mod core {}
    mod std {}
    mod optlist {}

    #[test]
    fn every_form_works() {
        assert_every_form_works!();
    }
}

#[no_implicit_prelude]
mod no_prelude {
    #[::core::prelude::v1::test]
    fn every_form_works() {
        assert_every_form_works!();
    }
}

#[test]
fn variables_may_share_names_with_forms_and_with_the_expansion() {
    let (length, top, addend, optlist_sum0, segs) = (3, 10, 2, 1, crate::XS);
    assert_score!(
        11,
        maxByMapSum(
            |x| x + optlist_sum0,
            always(< length, length, always(< top, |_, r| r + addend, 0, segs(segs)))
        )
    );
}

/// A constant in scope would turn a closure's parameter of the same name into a pattern.
#[test]
#[expect(non_upper_case_globals, reason = "the names are those that a careless expansion would bind")]
fn constants_may_have_the_names_of_parameters() {
    const addend: i64 = 2;
    const sum: i64 = 5;
    assert_score!(9, maxBySum(always(< sum, |_, r| r + addend, 0, segs(crate::XS))));
}
