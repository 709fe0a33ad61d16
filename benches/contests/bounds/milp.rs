//! A choice of items as an integer programme, for HiGHS.

use crate::contests::peers::PATIENCE;
use std::ops::RangeInclusive;

/// What each item adds to a sum, and the totals allowed.
pub type Row = (Vec<f64>, RangeInclusive<f64>);

/// The greatest value of a selection: one optimum, with no gap allowed. `None` if it is not proved in time.
pub fn maximum(values: &[f64], rows: &[Row]) -> Option<f64> {
    let mut problem = highs::RowProblem::new();
    let columns: Vec<highs::Col> =
        values.iter().map(|&value| problem.add_integer_column(value, 0..=1)).collect();
    for (addends, totals) in rows {
        let factors = columns.iter().copied().zip(addends.iter().copied());
        problem.add_row(totals.clone(), factors.filter(|&(_, addend)| addend != 0.0));
    }
    let mut model = problem.optimise(highs::Sense::Maximise);
    model.make_quiet();
    model.set_option("mip_rel_gap", 0.0);
    model.set_option("mip_abs_gap", 0.0);
    model.set_option("threads", 1);
    model.set_option("time_limit", PATIENCE.as_secs_f64());
    let solved = model.solve();
    (solved.status() == highs::HighsModelStatus::Optimal).then(|| solved.objective_value())
}
