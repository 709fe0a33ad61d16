//! Bad input gets one message and a failing status.

use crate::program::{self, Folder};

#[test]
fn every_example_refuses_what_it_does_not_take() {
    let folder = Folder::new();
    for name in program::names() {
        folder.assert_refuses(&format!("{name} --colour"), "there is no flag --colour");
        folder.assert_refuses(&format!("{name} a b c d"), "found 4");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.write("damaged", b"\xC3\xA9\ncaf\xE9\n");
    for line in [
        "balance _",
        "battery _",
        "changepoints _",
        "deliveries _",
        "diff _ _",
        "knapsack _",
        "route _ a b",
        "schedule _",
        "segments _",
        "squad _",
        "tour _",
        "wrap _",
    ] {
        folder.assert_refuses(&line.replace('_', "absent"), "absent: ");
        folder.assert_refuses(&line.replace('_', "damaged"), "damaged: line 2: this is not UTF-8");
    }
}

#[test]
fn a_bad_file_gets_its_line_and_the_cause() {
    let folder = Folder::new();
    for (line, text, cause) in [
        ("balance input --runs 1", "3\n-0.5", "load 2 is -0.5, but loads must be 0 or more"),
        ("balance input --runs 1", "1e20\n1", "too many digits to square"),
        ("battery input", "price\r\n1.5\r\n\r\n1,5", "input: line 4: expected a decimal point"),
        ("battery input", &i128::MIN.to_string(), "has too many digits"),
        ("changepoints input", "NaN\n1\n2", "input: line 1: column 1 has no value, only \"NaN\""),
        ("changepoints input", "1\n1e200", "too large to square"),
        ("changepoints input", "1e-200\n2e-200", "too small to square"),
        ("deliveries input", "2\n0 1\n1", "input: line 3: expected 2 travel times from site 1, found 1"),
        (
            "knapsack input",
            "value,weight\n1,2",
            "input: line 1: expected `count capacity`, the count alone, or --capacity",
        ),
        (
            "knapsack input --capacity 3",
            "a,b\n1,2",
            "input: line 1: choose the column for `value` with --column",
        ),
        ("knapsack input", "3 10\n1 2\n3 4", "input: line 1: the count is 3, but the items end after 2"),
        ("knapsack input", "2 9\n9e18 1\n9e18 1", "a sum overflowed"),
        ("knapsack input", "1 -1\n1 1", "nothing fits"),
        ("route input a z", "a b 1", "no town \"z\""),
        ("route input a d", "a b 1\nc d 1", "no route"),
        ("schedule input", "5\n-5", "input: line 2: expected a whole number"),
        ("segments input", "", "input: the file is empty"),
        ("segments input", "Day,A,B\n1,2,3", "choose with --column NAME from \"A\", \"B\""),
        ("squad input", "name,pos,club,price,pts\nAda,Goal,A,1,1", "no player has the position \"GK\""),
        ("tour input", "TYPE: TSPTW", "input: line 1: expected the type TSP or ATSP"),
        ("tour input", "DIMENSION: many", "input: line 1: expected 1 to"),
    ] {
        folder.write("input", text).assert_refuses(line, cause);
    }
}

#[test]
fn a_bad_argument_is_named() {
    let folder = Folder::new();
    for (line, cause) in [
        ("balance --runs 0", "--runs must be from 1 to the number of loads, which is 16"),
        ("balance --runs 17", "--runs must be from 1"),
        ("battery --capacity -1", "--capacity cannot be \"-1\""),
        ("changepoints --penalty 1 --breaks 1", "not both"),
        ("changepoints --penalty NaN", "--penalty must be finite"),
        (&format!("changepoints --breaks {}", usize::MAX), "too short"),
        (&format!("changepoints --min-length {}", usize::MAX), "too short"),
        ("changepoints --svg absent/plot.svg", "absent/plot.svg: "),
        ("segments --min-length 3 --max-length 2", "--min-length is above --max-length"),
        ("segments --column Price", "--column needs a file"),
        ("segments input --encoding klingon", "--encoding cannot be \"klingon\""),
        ("segments input --delimiter ab", "--delimiter must be"),
        ("squad --budget 10", "the cheapest costs 36.5, which is over 10.0. Raise --budget"),
        ("squad --places GK=2,DEF=5,MID=5,FWD=3", "too few are left for \"FWD\". Raise --per-club"),
        ("squad --budget -1", "--budget must be 0 or more"),
        ("squad --places GK", "--places needs entries such as GK=2"),
        ("squad --places GK=4", "4 places but only 3 players"),
        ("squad --places GK=1,gk=1", "twice"),
        ("viterbi ACXT", "base 3 is 'X'"),
        ("viterbi CCC", "no path is possible"),
        ("wrap --width", "--width needs a value"),
    ] {
        folder.assert_refuses(line, cause);
    }
}

#[test]
fn changepoints_never_overwrites_its_input() {
    let folder = Folder::new();
    folder.write("series.svg", "1\n2\n3\n");
    folder.assert_refuses("changepoints series.svg --svg ./series.svg", "is not an SVG picture");
    assert_eq!(folder.read("series.svg"), "1\n2\n3\n");
}
