//! The examples that search until their time is up.

use crate::program::Folder;

/// The short way round reaches the depot at 12.5, and the long way at 12.
const SITES: &str = "3\n0 1 2\n2 0 1.5\n1 2 0\n0 CLOSES\n10 11\n0 20\n";

#[test]
fn deliveries_come_home_before_the_depot_closes() {
    let folder = Folder::new();
    let line = "deliveries sites --svg plot.svg";
    folder.write("sites", SITES.replace("CLOSES", "12.5")).assert_prints(line, "Travel 3.5, proven best");
    folder.write("sites", SITES.replace("CLOSES", "12.4")).assert_prints(line, "Travel 6.0, proven best");
    folder.write("sites", SITES.replace("CLOSES", "11.9")).assert_refuses(line, "no trip reaches every site");
}

#[test]
fn deliveries_are_shown_against_their_windows() {
    let folder = Folder::new();
    let output =
        folder.write("sites", SITES.replace("CLOSES", "20")).output("deliveries sites --svg plot.svg");
    let (times, chart) = output.lines().nth(2).unwrap().split_once('|').unwrap();
    assert!(times.split_whitespace().eq(["1", "10.0", "1.0", "9.0", "11.0"]), "{output}");
    let mut marks = Vec::from_iter(chart.chars());
    marks.dedup();
    assert_eq!(String::from_iter(marks), " .*- |", "{output}");
    let plot = folder.read("plot.svg");
    assert!(plot.matches("<circle").count() == 4 && plot.contains("site 2"), "{plot}");
    folder.assert_refuses("deliveries sites --svg ./sites", "is not an SVG picture");
}

#[test]
fn a_depot_alone_needs_no_travel() {
    Folder::new()
        .write("sites", "1\n0\n5 5")
        .assert_prints("deliveries sites --svg plot.svg", "Travel 0, proven");
}

#[test]
fn enough_seconds_prove_the_usual_answer() {
    let folder = Folder::new();
    folder.assert_prints("tour --seconds 1000", "Length 362, proven best");
    folder.assert_prints("knapsack --seconds 1000", "Best value 215, proven best");
    folder.write("sack", "1 -1\n1 1").assert_refuses("knapsack sack --seconds 1000", "nothing fits");
}

#[test]
fn a_large_tour_needs_no_flag() {
    let cities = 30;
    let leg = |from: usize, to: usize| if to == (from + 7) % cities { "1 " } else { "9 " };
    let rows: String = (0..cities * cities).map(|entry| leg(entry / cities, entry % cities)).collect();
    let head = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION";
    let file = format!("TYPE: ATSP\nDIMENSION: {cities}\n{head}\n{rows}");
    Folder::new().write("ring", file).assert_prints("tour ring", "Length 30, proven best");
}

#[test]
fn seconds_are_a_positive_number() {
    let folder = Folder::new();
    for name in ["deliveries", "knapsack", "tour"] {
        for seconds in ["0", "-1", "NaN", "inf", "soon"] {
            folder.assert_refuses(&format!("{name} --seconds {seconds}"), "--seconds ");
        }
    }
}
