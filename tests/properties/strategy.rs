//! Which table a pass gets, by its data.

use crate::inputs::seeds;
use crate::oracle::CORE;
use crate::tables::{Item, items, value, weight};
use optlist::{Edit, Limits, TableKind, optimize};
use std::sync::Mutex;

#[test]
fn the_data_decides_which_table_runs() {
    let table = |items: &[Item], limit: i64| {
        optimize!(maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(items))))
            .unwrap()
            .stats()
            .table
    };
    let ordinary: Vec<Item> = (1..=200).map(|i| (i * 37 % 101, i * 53 % 47 + 1)).collect();
    assert_eq!(table(&ordinary, 500), TableKind::Frontier);
    let no_bound_helps: Vec<Item> = (1..=200).map(|i| (i * 2, i * 2)).collect();
    assert_eq!(table(&no_bound_helps, 5001), TableKind::VectorRow);
    let both_signs: Vec<Item> = ordinary.iter().map(|&(value, weight)| (value, weight - 3)).collect();
    assert_eq!(table(&both_signs, 500), TableKind::VectorRow);
    assert_eq!(table(&[(1, 1 << 40), (1, -1)], 1 << 41), TableKind::Hashed);
    assert_eq!(table(&[(1, 1 << 40), (1, -1)].repeat(10), 1 << 41), TableKind::Hashed);
}

#[test]
fn few_lists_skip_the_set_up() {
    let items = |count: i64| Vec::from_iter((1..=count).map(|i| (i * 37 % 101, i * 53 % 47 + 1)));
    let one_sum = |items: &[Item]| {
        optimize!(maxByMapSum(value, constraint(50..=90, sumOf(weight), subsequences(items))))
            .unwrap()
            .stats()
            .table
    };
    assert_eq!([one_sum(&items(7)), one_sum(&items(8))], [TableKind::Hashed, TableKind::VectorRow]);
    let fills_as_the_core = |items: &[Item]| {
        let [chosen, core] = [Limits::new(), CORE.limits()].map(|limits| {
            optimize!(maxByMapSum(value, always(<= 150_000, sumOf(|item| 500 * (101 - item.0)),
                always(<= 150_000, sumOf(|item| 1000 * item.1), subsequences(items)))), limits)
            .unwrap()
            .stats()
            .cells
        });
        chosen == core
    };
    assert_eq!([10, 11].map(|count| fills_as_the_core(&items(count))), [true, false]);
}

#[test]
fn small_grids_and_short_diagonals_skip_the_set_up() {
    let xs: Vec<u32> = (0..500).map(|i| i * i % 7).collect();
    let cost = |edit: Edit<&u32>| i32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    let align =
        |band: usize| optimize!(minByMapSum(cost, alignments(&xs, &xs[1..], band))).unwrap().stats().table;
    assert_eq!([2, 50, 100].map(align), [TableKind::OneCell, TableKind::OneCell, TableKind::Tiled]);
    let search = |text: &[u32]| {
        optimize!(maxByMapSum(|edit| 1 - 2 * cost(edit), localAlignments(text, &xs[..5])))
            .unwrap()
            .stats()
            .table
    };
    assert_eq!([search(&xs[..5]), search(&xs)], [TableKind::OneCell, TableKind::Tiled]);
}

#[test]
fn shorter_diagonals_repay_when_only_the_score_is_wanted() {
    let xs: Vec<u32> = (0..20_000).map(|i| i * i % 7).collect();
    let cost = |edit: Edit<&u32>| i32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    let tables = Mutex::new(Vec::new());
    let limits = Limits::new().report(|stats| tables.lock().unwrap().push(stats.table));
    optimize!(minByMapSum(cost, alignments(&xs, &xs[..9])), &limits).unwrap();
    optimize!(scoreOf(minByMapSum(cost, alignments(&xs, &xs[..9]))), &limits).unwrap();
    assert_eq!(*tables.lock().unwrap(), [TableKind::OneCell, TableKind::Tiled]);
}

#[test]
fn a_tie_break_keeps_the_frontier() {
    let items = items(&mut seeds(1).next().unwrap(), 100, 1 << 40);
    let best = optimize!(minByMapSum(|_| 1, maxByMapSum(value, constraint(<= 1 << 44, sumOf(weight), subsequences(&items)))));
    assert_eq!(best.unwrap().stats().table, TableKind::Frontier);
}
