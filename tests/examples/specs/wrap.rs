#[path = "../../../examples/wrap/spec.rs"]
mod spec;

fn lines(text: &str, width: usize) -> Vec<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    spec::wrap(&words, width).unwrap().first().unwrap().iter().map(|line| line.join(" ")).collect()
}

#[test]
fn lines_are_even_at_any_width() {
    assert_eq!(lines("aaa bb cc ddddd", 6), ["aaa", "bb cc", "ddddd"]);
    assert_eq!(lines("a b c d", 5), ["a b c", "d"]);
    assert_eq!(lines("a b c d", usize::MAX), ["a b c d"]);
    assert_eq!(lines("a enormous b c", 3), ["a", "enormous", "b c"]);
    assert_eq!(lines("a b", 0), ["a", "b"]);
    assert!(lines("", 9).is_empty());
}
