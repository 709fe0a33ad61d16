#[path = "../../../examples/diff/spec.rs"]
mod spec;

use optlist::Edit::{Delete, Insert, Pair};

#[test]
fn the_tidiest_script_is_one_of_the_shortest() -> Result<(), optlist::Error> {
    let shortest = spec::shortest("a\nb", "x\na\ny\na\nb")?;
    assert_eq!((shortest.score(), shortest.count()), (Some(3), Some(2)));
    let tidiest = spec::with_fewest_hunks(&shortest)?;
    let script = vec![Insert("x"), Insert("a"), Insert("y"), Pair("a", "a"), Pair("b", "b")];
    assert_eq!((tidiest.score(), tidiest.iter().collect()), (Some(1), vec![script]));

    let mut replaced = spec::shortest("a", "b")?.first().unwrap();
    replaced.sort();
    assert_eq!(replaced, [Delete("a"), Insert("b")]);
    Ok(())
}
