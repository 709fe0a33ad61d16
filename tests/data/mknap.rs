//! OR-Library's file of knapsacks with several capacities.

pub struct Problem {
    pub optimum: f64,
    pub profits: Vec<f64>,
    /// A row for each capacity.
    pub weights: Vec<Vec<u32>>,
    pub capacities: Vec<u32>,
}

pub fn parse(text: &str) -> Vec<Problem> {
    let mut numbers = text.split_whitespace().map(|word| word.parse::<f64>().expect("a number"));
    let mut take = |count: usize| -> Vec<f64> { numbers.by_ref().take(count).collect() };
    let whole = |numbers: Vec<f64>| numbers.into_iter().map(|number| number as u32).collect();
    let problems = take(1)[0] as usize;
    let problem = |_| {
        let [items, rows, optimum] = take(3)[..] else { panic!("the file ends early") };
        Problem {
            optimum,
            profits: take(items as usize),
            weights: (0..rows as usize).map(|_| whole(take(items as usize))).collect(),
            capacities: whole(take(rows as usize)),
        }
    };
    (0..problems).map(problem).collect()
}

pub fn solve(problem: &Problem) -> Result<optlist::Optima<usize, f64>, optlist::Error> {
    let Problem { profits, weights, capacities, .. } = problem;
    optlist::optimize!(maxByMapSum(|item| profits[item],
        forEach(0..capacities.len(), |row| always(<= capacities[row], sumOf(|item| weights[row][item])),
            subsequences(0..profits.len()))))
}
