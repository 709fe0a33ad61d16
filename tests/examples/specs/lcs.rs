#[path = "../../../examples/lcs/spec.rs"]
mod spec;

#[test]
fn the_order_of_the_strings_makes_no_difference() -> Result<(), optlist::Error> {
    for (x, y, common) in [("ABCDAF", "ACBCF", "ABCF"), ("ab", "ba", "b"), ("née", "été", "é"), ("", "a", "")]
    {
        for (x, y) in [(x, y), (y, x)] {
            assert_eq!(spec::longest_common(x, y)?.first(), Some(common.chars().collect()));
        }
    }
    Ok(())
}
