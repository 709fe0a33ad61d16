//! The closure of `forEach` and the attributes of promises, as people and macros write them.

use crate::XS;

struct Player {
    position: usize,
    club: String,
    points: i32,
}

#[test]
fn closures_learn_their_types_and_borrow_beside_their_key() {
    let players = [(0, "a", 5), (0, "b", 4), (1, "a", 3), (1, "b", 1)]
        .map(|(position, club, points)| Player { position, club: club.to_owned(), points });
    let (places, clubs) = (Vec::from([1, 1]), ["a".to_owned(), "b".to_owned()]);
    assert_score!(7, maxByMapSum(|p| p.points,
        forEach(0..2, |k| constraint(== places[k], sumOf(|p| usize::from(p.position == k))),
            forEach(clubs.iter().enumerate(), move |(_, club): (usize, &String)| always(..2, sumOf(|p| u8::from(p.club == *club))),
                subsequences(&players)))
    ));
}

#[test]
fn a_macro_may_supply_the_filter_or_the_promise() {
    macro_rules! limited {
        ($filter:expr) => {
            assert_score!(7, maxBySum(forEach([1, 2], $filter, subsequences(XS))));
        };
    }
    macro_rules! promised {
        (#[$promise:meta] $spec:expr) => {
            assert_score!(
                10,
                #[$promise]
                $spec
            );
        };
    }
    limited!(|k| always(..=k, sumOf(|_| 1)));
    promised!(
        #[cutCostsAtMost(1)]
        minByMapSum(|block| block.len().pow(2) + 1, partitions(XS))
    );
}
