//! The methods of `Optima`, on results that are trees.

use crate::inputs::cases;
use crate::oracle::{same_lists, sorted};
use optlist::{Vertex, naive, optimize};
use rand::SeedableRng;
use rand::rngs::StdRng;
use std::collections::BTreeSet;

#[test]
fn lists_are_in_the_stated_order() {
    let joins =
        optimize!(minByMapSum(|join| join.left.len().abs_diff(join.right.len()), bracketings(b"abcd")))
            .unwrap();
    let blocks: Vec<_> =
        joins.first().unwrap().iter().map(|join| (join.left.range(), join.right.range())).collect();
    assert_eq!(blocks, [(0..1, 1..2), (2..3, 3..4), (0..2, 2..4)]);

    let vertices = optimize!(treeLabelling([Some(3), None, Some(3), Some(1), None, Some(1)], ['x']))
        .unwrap()
        .first()
        .unwrap();
    assert_eq!(Vec::from_iter(vertices.iter().map(|vertex| vertex.index)), [1, 3, 0, 2, 5, 4]);
    assert_eq!(vertices[5], Vertex { index: 4, label: 'x', parent_label: None });

    let rules = |&n: &u8| [(n, if n < 2 { 3 * n + 1..3 * n + 4 } else { 0..0 })];
    assert_eq!(optimize!(derivations(0, rules)).unwrap().first().unwrap(), [0, 1, 4, 5, 6, 2, 3]);
}

#[test]
fn every_method_agrees_with_the_lists() {
    let rng = &mut StdRng::seed_from_u64(1);
    for case in cases() {
        let alike = |node: &usize| {
            case.rules(node).into_iter().map(|(rule, children)| (case.draw(0, rule, 0..=2), children))
        };
        let (all, expected) =
            (optimize!(derivations(3, alike)).unwrap(), naive!(derivations(3, alike)).unwrap());
        let lists: Vec<_> = all.iter().collect();
        assert_eq!(Vec::from_iter((0..).map_while(|index| all.nth(index))), lists);
        assert_eq!(all.big_count(), lists.len().into());
        assert_eq!(BTreeSet::from_iter(all.elements()), lists.iter().flatten().copied().collect());
        assert!(all.sample(rng).map_or(lists.is_empty(), |list| lists.contains(&list)));
        same_lists(all.distinct(), expected.distinct(), "distinct");
        same_lists(optimize!(among(&all)).unwrap(), expected, "among");

        let joins = optimize!(bracketings(&case.items)).unwrap();
        assert_eq!(sorted(&joins.distinct()), sorted(&joins));
    }
}

#[test]
fn all_bracketings_share_one_forest() {
    let items: Vec<u8> = (0..100).collect();
    let all = optimize!(minByMapSum(|_| 1, bracketings(&items[..20]))).unwrap();
    assert_eq!(all.count(), Some(1_767_263_190));
    assert_eq!(
        [1_767_263_189, 1_767_263_190].map(|index| all.nth(index).map(|list| list.len())),
        [Some(19), None]
    );

    let more = optimize!(bracketings(&items)).unwrap();
    assert_eq!(more.big_count().to_string(), "227508830794229349661819540395688853956041682601541047340");
    assert_eq!((more.count(), more.nth(9)), (None, more.iter().nth(9)));
    // Of all large binary trees, about a half have a leaf beside the root.
    let rng = &mut StdRng::seed_from_u64(1);
    let roots = (0..40).map(|_| more.sample(rng).unwrap()[98]);
    assert!((10..=30).contains(&roots.filter(|root| root.left.len().min(root.right.len()) == 1).count()));
}

#[test]
fn a_picture_has_a_box_for_each_arc() {
    let picture = optimize!(derivations(2_u8, |&n| [(n, 0..n)])).unwrap().to_dot();
    assert_eq!(picture.matches("shape=box").count(), 3);
    assert!(
        picture.contains("3 [shape=oval, label=start]") && picture.contains("a3_0 -> 1;\n  a3_0 -> 2;"),
        "{picture}"
    );
}
