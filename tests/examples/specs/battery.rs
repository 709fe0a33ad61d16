#[path = "../../../examples/battery/front.rs"]
mod front;
#[path = "../../../examples/battery/spec.rs"]
mod spec;

use front::Point;
use spec::Action::{Charge, Discharge, Hold};
use spec::Battery;

fn scores(points: &[Point<'_>]) -> Vec<(i128, u32)> {
    points.iter().map(|point| (point.profit, point.wear)).collect()
}

#[test]
fn profit_and_wear_have_their_known_values() -> Result<(), optlist::Error> {
    let prices = [1, 2, 9, 7, 3, 6];
    let best = |capacity: u32, switches: u32| front::priced(&prices, Battery { capacity, switches }, (1, 0));
    assert_eq!(scores(&[best(2, 9)?, best(1, 9)?, best(0, 9)?]), [(16, 6), (11, 4), (0, 0)]);
    let actions: Vec<_> = best(2, 3)?.plan.into_iter().map(|(_, action)| action).collect();
    assert_eq!(actions, [Charge, Charge, Discharge, Discharge, Hold, Hold]);

    let front = front::whole(&prices, Battery { capacity: 2, switches: 9 })?;
    assert_eq!(scores(&front), [(0, 0), (8, 2), (13, 4), (16, 6)]);
    Ok(())
}

#[test]
fn a_thinned_front_is_part_of_the_whole_and_has_its_ends() -> Result<(), optlist::Error> {
    let battery = Battery { capacity: 2, switches: 20 };
    let prices: Vec<i128> = (0..40).map(|hour| hour * hour * 7 % 53 - 5).collect();
    let whole = scores(&front::whole(&prices, battery)?);
    let thinned = scores(&front::thinned(&prices, battery, front::priced(&prices, battery, (1, 0))?)?);
    assert!(
        thinned.len() > 5 && thinned.iter().all(|point| whole.contains(point)),
        "{thinned:?} of {whole:?}"
    );
    assert_eq!((thinned.first(), thinned.last()), (whole.first(), whole.last()));
    assert!(front::is_affordable(24 * 365, Battery { capacity: 4, switches: 8 }));
    assert!(!front::is_affordable(24 * 365, Battery { capacity: 4, switches: 100 }));
    Ok(())
}
