//! Where should a column of loads be cut into k runs, so that the heaviest run is as light as it can be?

use optlist::{Block, Error, Optima, optimize};

/// Scored by the heaviest run, and then by the sum of the runs' squares, which is least when they are even.
pub type Runs<'a> = Optima<Block<'a, i128>, (i128, i128)>;

/// The loads must not be negative, and their total must have a square that fits.
pub fn balanced(loads: &[i128], runs: usize) -> Result<Runs<'_>, Error> {
    let mut totals = vec![0];
    loads.iter().for_each(|load| totals.push(totals[totals.len() - 1] + load));
    let load = |run: Block<'_, i128>| totals[run.range().end] - totals[run.range().start];
    // Cutting greedily shows that no run need pass the mean by more than one load. So none falls far short of it.
    let (total, count) = (totals[loads.len()], runs.max(1) as i128);
    let most = total / count + loads.iter().max().unwrap_or(&0);
    let least = total - (count - 1) * most;
    optimize!(minByMapSum(|run| load(run).pow(2),
        minByMapMax(load,
            constraint(== runs, length,
                #[longerFailsToo]
                every(|run| load(run) <= most, partitions(loads, shortest(&totals, least)..))))))
}

/// The fewest neighbouring loads that add up to `least`.
fn shortest(totals: &[i128], least: i128) -> usize {
    let ending_at = |end: usize| {
        let starts = totals[..end].partition_point(|before| totals[end] - before >= least);
        starts.checked_sub(1).map(|latest| end - latest)
    };
    (1..totals.len()).filter_map(ending_at).min().unwrap_or(1)
}
