//! Hidden Markov models with published answers: Jason Eisner's, one from hmmlearn's tests, and Rosalind's BA10J.

use crate::folder;
use optlist::{Marginals, optimize};

fn numbers(text: &str) -> Vec<f64> {
    text.split(|c: char| c.is_whitespace() || "[]{},:".contains(c))
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// The numbers of a JSON field, row after row.
fn field(json: &str, name: &str) -> Vec<f64> {
    json.split('"').skip_while(|&part| part != name).nth(1).map_or_else(Vec::new, numbers)
}

/// Each has two states.
struct Model {
    start: Vec<f64>,
    moves: Vec<f64>,
    emits: Vec<f64>,
    end: Vec<f64>,
    seen: Vec<usize>,
}

impl Model {
    fn from_json(json: &str) -> Self {
        let [start, moves, emits, end, seen] =
            ["start", "trans", "emit", "end", "obs"].map(|name| field(json, name));
        Self { start, moves, emits, end, seen: seen.into_iter().map(|symbol| symbol as usize).collect() }
    }

    fn step(&self, last: Option<usize>, (t, now): (usize, usize)) -> (Option<usize>, f64) {
        let enter = last.map_or(self.start[now], |last| self.moves[2 * last + now]);
        let end = self.end.get(now).filter(|_| t + 1 == self.seen.len()).unwrap_or(&1.0);
        (Some(now), enter * self.emits[now * self.emits.len() / 2 + self.seen[t]] * end)
    }

    fn posteriors(&self) -> Marginals<(usize, usize)> {
        optimize!(leftToRight(marginals(weighted(
            |last, x| self.step(last, x),
            None,
            labelling(0..self.seen.len(), 0..2)
        ))))
        .unwrap()
    }

    fn assert_posteriors(&self, published: &[f64]) {
        let posteriors = self.posteriors();
        assert_eq!(published.len(), 2 * self.seen.len());
        for (cell, chance) in published.iter().enumerate() {
            assert!((posteriors.get(&(cell / 2, cell % 2)) - chance).abs() < 5.1e-5, "{posteriors:?}");
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn eisners_ice_creams_have_their_total() {
    let json = folder::text("hmm/eisner.json");
    let model = Model::from_json(&json);
    let total = optimize!(leftToRight(total(weighted(
        |last, x| model.step(last, x),
        None,
        labelling(0..model.seen.len(), 0..2)
    ))));
    assert!((total.unwrap() / field(&json, "total")[0] - 1.0).abs() < 1e-6);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_umbrella_world_has_its_posteriors() {
    let json = folder::text("hmm/umbrella.json");
    let model = Model::from_json(&json);
    model.assert_posteriors(&field(&json, "posteriors"));
    assert!((model.posteriors().log_total() - field(&json, "log_total")[0]).abs() < 5.1e-5);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn rosalinds_soft_decoding_sample_is_matched() {
    let text = folder::text("hmm/ba10j_sample.in");
    let parts = Vec::from_iter(text.split("--------"));
    let seen = parts[0].chars().filter_map(|symbol| "xyz".find(symbol)).collect();
    let model = Model {
        start: vec![0.5; 2],
        moves: numbers(parts[3]),
        emits: numbers(parts[4]),
        end: Vec::new(),
        seen,
    };
    model.assert_posteriors(&numbers(&folder::text("hmm/ba10j_sample.out")));
}
