//! What the examples print for good input.

use crate::program::{self, Folder};

#[test]
fn every_example_solves_its_built_in_input() {
    let answers = [
        ("balance", "Heaviest run 80, of 294 in all"),
        ("battery", "Best profit 573, with wear 16"),
        ("changepoints", "3 breaks"),
        ("deliveries", "Travel 139, proven best"),
        ("diff", "Tidiest of those: 2 hunks"),
        ("einsum", "This order:    30250 flops"),
        ("knapsack", "Best value 215, reached by 3 selections"),
        ("lcs", "Length 11: \"nai program\""),
        ("route", "Length 21 over 5 roads"),
        ("schedule", "79300     79410     75590"),
        ("segments", "Any length: sum 7, reached by 4 runs"),
        ("squad", "Best points 1182, from 7 players"),
        ("tour", "Length 362, reached by 2 tours"),
        ("viterbi", "-41.22  ==================^......."),
        ("wrap", "A greedy line breaker fills each line\n"),
    ];
    assert!(program::names().eq(answers.map(|(name, _)| name)));
    let folder = Folder::new();
    for (name, answer) in answers {
        folder.assert_prints(name, answer);
    }
}

#[test]
fn every_example_has_help() {
    let folder = Folder::new();
    for name in program::names() {
        folder.assert_prints(&format!("{name} --help"), &format!("Usage: {name} ["));
    }
}

#[test]
fn a_closed_pipe_ends_every_example_quietly() {
    let folder = Folder::new();
    for name in program::names() {
        let (_, writer) = std::io::pipe().unwrap();
        let run = folder.command(name).stdout(writer).output().unwrap();
        assert_eq!((run.status.code(), run.stderr), (Some(0), vec![]), "{name}");
    }
}

#[test]
fn wrap_takes_any_width_and_any_word() {
    let folder = Folder::new();
    folder.write("text", "an incomprehensibly\nlong word\n");
    assert_eq!(
        folder.output(&format!("wrap text --width {}", usize::MAX)),
        "an incomprehensibly long word\n"
    );
    assert_eq!(folder.output("wrap text --width 9"), "an\nincomprehensibly\nlong word\n");
    assert_eq!(folder.write("empty", "").output("wrap empty"), "");
}

#[test]
fn segments_gives_positions_or_a_picture() {
    let folder = Folder::new();
    folder.write("xs", "-1\n0.1\n0.2\n-5\n0.3");
    folder.assert_prints("segments xs", "sum 0.3, reached by 2 runs");
    folder.assert_prints("segments xs --min-length 2", "1 run\n  positions 2 to 3: 0.1 0.2\n");
    folder.assert_prints("segments xs --min-length 6", "no run is that long");
    let picture = folder.output("segments xs --dot --max-length 1");
    assert!(picture.starts_with("digraph") && picture.contains("label=\"3\""), "{picture}");
}

#[test]
fn diff_shows_each_hunk_in_its_context() {
    let folder = Folder::new();
    folder.write("old", "1\n2\n3\n4\n5\n6\n").write("new", "1\n2\n3\n4\nfive\n6\n");
    folder.assert_prints(
        "diff old new",
        "@@ old line 2, new line 2\n 2\n 3\n 4\n-5\n+five\n 6\n\nShortest: 2 changed",
    );
    folder.assert_prints("diff old old", "the same lines");
}

#[test]
fn changepoints_plots_any_level_and_replaces_its_own_plot() {
    let folder = Folder::new();
    for (low, high, breaks) in
        [(0.0, 1.0, "1 break,"), (1e15, 1e15 + 1.0, "1 break,"), (7.0, 7.0, "0 breaks")]
    {
        folder.write("xs", format!("{low}\n").repeat(20) + &format!("{high}\n").repeat(20));
        folder.assert_prints("changepoints xs --svg plot.svg", breaks);
        assert!(folder.read("plot.svg").contains("<polyline"));
    }
}

#[test]
fn changepoints_names_the_plot_it_wrote() {
    let output = Folder::new().output("changepoints --breaks 1");
    let (_, path) = output.trim_end().split_once("Plot: ").unwrap();
    assert!(std::path::Path::new(path).is_file(), "{output}");
}

#[test]
fn the_plot_has_short_and_distinct_labels_at_any_scale() {
    let folder = Folder::new();
    for (low, high, labels, mean) in [
        ("1e-7", "3e-7", "5e-8 1e-7 1.5e-7 2e-7 2.5e-7 3e-7 3.5e-7", " 0.000000300\n"),
        ("-2e100", "3e100", "-3e100 -2e100 -1e100 0 1e100 2e100 3e100 4e100", "e100\n"),
        ("0.1", "0.4", "0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45", " 0.400\n"),
        ("1e-7", "1e-7", "9.8e-8 1e-7 1.02e-7", " 0.000000100\n"),
    ] {
        folder.write("xs", format!("{low}\n{low}\n{high}\n{high}"));
        folder.assert_prints("changepoints xs --breaks 1 --svg plot.svg", mean);
        let plot = folder.read("plot.svg");
        let found =
            plot.split("text-anchor=\"end\"").skip(1).map(|tag| tag.split(['>', '<']).nth(1).unwrap().trim());
        assert_eq!(found.collect::<Vec<_>>().join(" "), labels);
    }
}

#[test]
fn squad_names_the_positions_that_it_leaves_out() {
    Folder::new().assert_prints(
        "squad --places gk=1,MID=1",
        "no place include [\"DEF\", \"FWD\"]\n\nBest points 399,",
    );
}

#[test]
fn tour_follows_one_way_distances() {
    let folder = Folder::new();
    let head = "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX";
    folder.write("ring", format!("{head}\nEDGE_WEIGHT_SECTION\n0 9 1\n2 0 9\n9 3 0"));
    folder.assert_prints("tour ring", "Length 6, reached by 1 tour\n");
}

#[test]
fn balance_draws_a_bar_for_each_run() {
    let folder = Folder::new();
    folder.write("jobs", "job,hours\na,4.5\nb,1.0\nc,1.0\nd,1.0\ne,1.0\n");
    let bars = format!("1   4.5  {}\n     2      3   2.0  {}\n", "#".repeat(40), "#".repeat(18));
    folder.assert_prints("balance jobs --runs 3", &bars);
    folder
        .write("zeros", "0\n0\n0\n")
        .assert_prints("balance zeros --runs 2", "Heaviest run 0, of 0 in all; 2 ways");
}

#[test]
fn sums_and_means_are_printed_when_asked_for() {
    let folder = Folder::new();
    folder.assert_prints("viterbi", "      19     G  0.462\n");
    folder.write("xs", "0.1\n0.9\n-1\n0.6\n0.6\n");
    folder.assert_prints(
        "segments xs --mean --min-length 2",
        "mean 0.6000, reached by 1 run\n  positions 4 to 5",
    );
    folder
        .write("steps", "1\n1\n1\n5\n5\n5\n")
        .assert_prints("changepoints steps --breaks 1 --chances --svg plot.svg", "5.000  1.000\n");
    assert!(folder.read("plot.svg").contains("chance of a break"));
}
