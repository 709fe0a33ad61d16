//! `trellis` against brute force, and against `paths` with the time in the node.

use crate::inputs::{churn, numbers, parity, rise, seeds, size, value};
use crate::oracle::{CORE, sorted};
use optlist::{Error, Limits, naive, optimize};
use optlist_runtime::tuning::Tuning;
use rand::RngExt;

/// None, one or several, of which some lead to one node and some have one element.
fn moves(&node: &i64, &x: &i64) -> impl Iterator<Item = (i64, i64)> + use<> {
    (0..(node + x).rem_euclid(7).min(3))
        .map(move |turn| ((node * turn + x) % 4, (node + turn * x).rem_euclid(5) - 1))
}

fn is_end(node: &i64) -> bool {
    node % 3 != 1
}

#[test]
fn every_stage_agrees_with_brute_force() {
    for mut rng in seeds(150) {
        let (xs, most) = (numbers(&mut rng, 6, -2..=5), rng.random_range(0..6_i64));
        let case = (&xs, most);
        agree!(same_lists, case, leftToRight(trellis(&xs, 0, moves, is_end)));
        agree!(
            same_lists,
            case,
            leftToRight(minByMapSum(size, maxBySum(every(|x| x != 3, trellis(&xs, 1, moves, is_end)))))
        );
        agree!(same_lists, case, leftToRight(maxByAccumSum(rise, 0, always(< 3, churn, 0, trellis(&xs, 2, moves, is_end)))));
        agree!(
            same_lists,
            case,
            leftToRight(maxByMapSum(
                value,
                constraint(most - 2..=most, sumOf(value), trellis(&xs, 2, moves, is_end))
            ))
        );
        agree!(same_ranking, case, leftToRight(top(3, maxByAccumSum(rise, 0, always(<= most, sumOf(parity), trellis(&xs, 3, moves, is_end))))));
        agree!(
            same_front,
            case,
            leftToRight(pareto(maxBySum(), minByMapSum(parity), trellis(&xs, 1, moves, is_end)))
        );
        agree!(
            same_score,
            case,
            leftToRight(scoreOf(minByMapSum(parity, maxBySum(trellis(&xs, 2, moves, is_end)))))
        );
    }
}

#[test]
fn anytime_proves_the_best_score() -> Result<(), Error> {
    for mut rng in seeds(100) {
        let xs = numbers(&mut rng, 7, -2..=5);
        let found = optimize!(leftToRight(anytime(maxBySum(always(<= 3, sumOf(parity), trellis(&xs, 2, moves, is_end))))))?;
        let best =
            naive!(leftToRight(maxBySum(always(<= 3, sumOf(parity), trellis(&xs, 2, moves, is_end)))))?;
        assert_eq!((found.score(), found.is_proven()), (best.score(), true), "{xs:?}");
        assert!(found.list().is_none_or(|list| best.iter().any(|own| own == list)), "{xs:?}");
    }
    Ok(())
}

#[test]
fn a_long_trellis_has_the_optima_of_its_paths() -> Result<(), Error> {
    for mut rng in seeds(3) {
        let rows: Vec<Vec<u32>> =
            (0..150).map(|_| (0..150).map(|_| rng.random_range(0..40)).collect()).collect();
        let near = |x: usize| x.saturating_sub(1)..150.min(x + 2);
        let step = |&x: &usize, y: usize| near(x).map(move |x| ((y, x), x));
        let walk =
            |&(y, x): &(usize, usize)| near(x).filter(move |_| y < 150).map(move |x| ((y, x), (y + 1, x)));
        let cost = |(y, x): (usize, usize)| rows[y][x];
        let by_paths = optimize!(minByMapSum(cost, paths((0, 75), walk, |at| at.0 == 150)))?;
        let by_floats = optimize!(leftToRight(maxByMapSum(
            |at| -f64::from(cost(at)),
            paths((0, 75), walk, |at| at.0 == 150)
        )))?;
        assert_eq!(sorted(&by_floats), sorted(&by_paths));
        for tuning in [Tuning::AUTOMATIC, CORE, Tuning { trace_bytes: Some(5000), ..CORE }] {
            let best = optimize!(
                leftToRight(minByMapSum(cost, trellis(0..150, 75, step, |_| true))),
                tuning.limits()
            )?;
            assert_eq!((best.score(), sorted(&best)), (by_paths.score(), sorted(&by_paths)));
        }
    }
    Ok(())
}

#[test]
fn neither_the_graph_nor_the_trace_need_fit_in_memory() -> Result<(), Error> {
    let step = |&x: &u32, t: u32| [0, 1, 7].map(|by| ((t, (x + by) % 60), (x + by) % 60));
    let cost = |(t, x): (u32, u32)| (t.wrapping_mul(2_654_435_761) >> 8).wrapping_mul(x * x + 1) % 9973;
    let mut answers = Vec::new();
    for limits in [Limits::new(), Limits::new().memory(3 << 20)] {
        let free =
            optimize!(leftToRight(top(1, minByMapSum(cost, trellis(0..6000, 0, step, |_| true)))), limits)?;
        let counted = optimize!(
            leftToRight(top(1, minByMapSum(cost, always(<= 5, sumOf(|(_, x)| u32::from(x == 0)), trellis(0..6000, 0, step, |_| true))))),
            limits
        )?;
        assert!(free[0].0 < counted[0].0);
        answers.push((free, counted));
    }
    assert_eq!(answers[0], answers[1]);
    Ok(())
}

#[test]
fn endless_moves_meet_a_limit() {
    let limits = Limits::new().memory(1 << 20);
    let error = optimize!(
        leftToRight(maxBySum(trellis(0..3, 0_u64, |_, _| (0..).map(|x| (x, x)), |_| true))),
        limits
    );
    assert!(matches!(error, Err(Error::MemoryLimit { .. })), "{error:?}");
}

#[test]
fn integer_nodes_are_numbered_alike_however_they_lie() -> Result<(), Error> {
    for (first, stride) in [(0_i64, 1), (5000, 1), (-3000, 1), (0, 1 << 40), (20_000, -3)] {
        let (count, calls) = (7000, std::cell::Cell::new(0));
        let next = |&node: &i64| {
            let place = (node - first) / stride;
            calls.set(calls.get() + 1);
            let onward = [1, 2, 4000].into_iter().filter(move |by| place + by <= count);
            onward.map(move |by| ((place * by % 11 + by) as u32, first + (place + by) * stride))
        };
        let best = optimize!(minBySum(paths(first, next, |&node| node == first + count * stride)))?;
        let mut least = vec![0; count as usize + 1];
        assert!(calls.get() <= count + 1);
        for place in (0..count).rev() {
            let costs = next(&(first + place * stride))
                .map(|(cost, to)| cost + least[((to - first) / stride) as usize]);
            least[place as usize] = costs.min().expect("a step of one");
        }
        assert_eq!(best.score(), Some(least[0]));
    }
    Ok(())
}

#[test]
fn an_endless_graph_with_no_cycle_is_still_searched_best_first() -> Result<(), Error> {
    let next = |&(x, y): &(u32, u32)| [(1_u32, (x + 1, y)), (2, (x, y + 1))];
    let best = optimize!(minBySum(paths((0, 0), next, |&at| at == (200, 150))))?;
    assert_eq!(best.score(), Some(500));
    Ok(())
}
