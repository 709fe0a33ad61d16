#[path = "../../../examples/changepoints/spec.rs"]
mod spec;

use crate::squares;

fn ends(cuts: &spec::Cuts<'_>) -> Vec<usize> {
    cuts.first().unwrap().iter().map(|stretch| stretch.range().end).collect()
}

#[test]
fn breaks_and_squares_are_right_at_any_offset() -> Result<(), optlist::Error> {
    let steps = [0.0, 2.0, 0.0, 2.0, 10.0, 12.0, 10.0, 12.0, 5.0, 7.0];
    for offset in [0.0, 1e15] {
        let series = steps.map(|value| value + offset);
        let penalised = spec::with_penalty(&series, 5.0, 1)?;
        assert_eq!((ends(&penalised), penalised.score()), (vec![4, 8, 10], Some(25.0)));
        assert_eq!(ends(&spec::with_breaks(&series, 1, 1)?), [4, 10]);
        assert_eq!(ends(&spec::with_breaks(&series, 1, 5)?), [5, 10]);
        assert!(spec::with_breaks(&series, 2, 4)?.is_empty());
    }

    // No single shift centres both halves.
    let far_apart = [steps, steps.map(|value| value + 1e15)].concat();
    assert_eq!(spec::with_breaks(&far_apart, 5, 1)?.score(), Some(20.0));

    let squares = squares::Squares::new(&steps);
    for stretch in (0..=steps.len()).flat_map(|end| (0..end).map(move |start| start..end)) {
        let values = &steps[stretch.clone()];
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let expected: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        assert!((squares.about_mean(stretch) - expected).abs() < 1e-9);
    }
    Ok(())
}

#[test]
fn a_number_halfway_between_two_levels_may_go_with_either() -> Result<(), optlist::Error> {
    let series = [0.0, 0.0, 0.0, 5.0, 10.0, 10.0, 10.0];
    for aim in [(40.0, None), (0.0, Some(1))] {
        let chances = spec::break_chances(&series, aim, 2, 0.25)?;
        assert_eq!(
            Vec::from_iter(chances.iter().map(|chance| (chance * 1000.0).round())),
            [0.0, 0.0, 0.0, 500.0, 500.0, 0.0, 0.0]
        );
    }
    Ok(())
}
