#[path = "../../../examples/diff/spec.rs"]
mod spec;

use optlist::Edit::{Delete, Insert, Pair};

#[test]
fn the_tidiest_script_is_one_of_the_shortest() -> Result<(), optlist::Error> {
    let tidiest = spec::tidiest("a\nb", "x\na\ny\na\nb")?;
    let script = vec![Insert("x"), Insert("a"), Insert("y"), Pair("a", "a"), Pair("b", "b")];
    assert_eq!((tidiest.score(), tidiest.iter().collect()), (Some((3, 1)), vec![script]));
    assert_eq!(Vec::from_iter(spec::tidiest("a", "b")?.iter()), [[Delete("a"), Insert("b")]]);
    Ok(())
}

#[test]
fn few_changes_cost_a_band() -> Result<(), optlist::Error> {
    let old: String = (0..8000).map(|line| format!("{line}\n")).collect();
    let new = old.replace("1234\n", "a\n").replace("4321\n", "b\n").replace("7777\n", "");
    let tidiest = spec::tidiest(&old, &new)?;
    assert_eq!((tidiest.score(), tidiest.count()), (Some((5, 3)), Some(1)));
    assert!(tidiest.stats().cells < 100 * 8000, "{}", tidiest.stats());
    Ok(())
}
