#[path = "../../../examples/battery/spec.rs"]
mod spec;

use spec::Action::{Charge, Discharge, Hold};

#[test]
fn profit_and_wear_have_their_known_values() -> Result<(), optlist::Error> {
    let prices = [1, 2, 9, 7, 3, 6];
    let best =
        |capacity: u32, switches: u32| spec::most_profitable(&spec::allowed(&prices, capacity, switches)?);
    assert_eq!(best(2, 9)?.score(), Some((16, 6)));
    assert_eq!(best(1, 9)?.score(), Some((11, 4)));
    assert_eq!(best(0, 9)?.score(), Some((0, 0)));
    let actions: Vec<_> = best(2, 3)?.first().unwrap().into_iter().map(|(_, action)| action).collect();
    assert_eq!(actions, [Charge, Charge, Discharge, Discharge, Hold, Hold]);

    let front = spec::profit_against_wear(&spec::allowed(&prices, 2, 9)?)?;
    assert_eq!(*front.score().unwrap(), [(0, 0), (8, 2), (13, 4), (16, 6)]);
    Ok(())
}
