//! Petersen's knapsacks, with up to ten capacities.

use crate::{folder, mknap};

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn petersen_problems_reach_their_optima() {
    let problems = mknap::parse(&folder::text("mknap/mknap1.txt"));
    assert_eq!(problems.len(), 7);
    for problem in &problems {
        let best = mknap::solve(problem).unwrap();
        assert!((best.score().unwrap() - problem.optimum).abs() < 1e-6, "{:?}", best.score());
        for items in best.iter() {
            let profit: f64 = items.iter().map(|&item| problem.profits[item]).sum();
            assert!((profit - problem.optimum).abs() < 1e-6, "{items:?}");
            for (weights, &capacity) in problem.weights.iter().zip(&problem.capacities) {
                assert!(items.iter().map(|&item| weights[item]).sum::<u32>() <= capacity, "{items:?}");
            }
        }
    }
}
