//! However a file was saved, the answer is the same.

use crate::program::Folder;

const NUMBERS: &str = "3\n1\n2\n9\n8\n9\n";
const SERIES_READERS: [(&str, &str); 4] = [
    ("battery input", "Best profit 20"),
    ("changepoints input --breaks 1 --svg plot.svg", "     1      3"),
    ("schedule input", "total                  29"),
    ("segments input", "sum 32"),
];
const OTHER_READERS: [(&str, &str, &str); 6] = [
    ("deliveries input --svg plot.svg", "2\n0 1.5\n2 0\n0 9\n3 4\n", "Travel 3.5,"),
    ("knapsack input", "2 0.3\n1.5 0.1\n2 0.2\n1 1\n", "Best value 3.5,"),
    ("knapsack input", "2\n0 4 3\n1 5 3\n5\n", "Best value 5,"),
    ("route input é c", "é b 1\nb c 1.5\né c 3\n", "Length 2.5 over 2 roads"),
    (
        "tour input",
        "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n",
        "Length 10,",
    ),
    ("wrap input --width 6", "ééé bb\ncc ddddd\n", "ééé\nbb cc\nddddd\n"),
];

fn saved_in_other_ways(text: &str) -> [Vec<u8>; 4] {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [windows.into(), utf16, text.replace('\n', "\r").into(), text.trim_end().into()]
}

#[test]
fn encodings_line_ends_and_blank_lines_make_no_difference() {
    let folder = Folder::new();
    let series_readers = SERIES_READERS.map(|(line, answer)| (line, NUMBERS, answer));
    for (line, text, answer) in series_readers.into_iter().chain(OTHER_READERS) {
        let expected = folder.write("input", text).output(line);
        assert!(expected.contains(answer), "{line} printed:\n{expected}");
        let spaced = format!("\n{}", text.replace('\n', "\n \n"));
        for bytes in saved_in_other_ways(text).into_iter().chain([spaced.into()]) {
            assert_eq!(folder.write("input", &bytes).output(line), expected, "{line} on {bytes:?}");
        }
    }
}

#[test]
fn diff_compares_lines_and_not_how_they_were_saved() {
    let folder = Folder::new();
    folder.write("old", "é\n\nb\n");
    for bytes in saved_in_other_ways("é\n\nb\n") {
        folder.write("new", bytes).assert_prints("diff old new", "the same lines");
    }
}

#[test]
fn a_heading_is_reported_and_makes_no_difference() {
    let folder = Folder::new();
    for (line, _) in SERIES_READERS {
        let expected = folder.write("input", NUMBERS).output(line);
        let (output, notes) = folder.write("input", format!("Level (m)\n{NUMBERS}")).output_and_notes(line);
        assert_eq!((output, notes.as_str()), (expected, "note: took line 1, \"Level (m)\", as a heading\n"));
    }
}

#[test]
fn every_series_is_read_from_a_spreadsheet_and_its_gap_is_told() {
    let sheet =
        b"Pegel;;\r\nTag;H\xF6he;Wind\r\n1;3,0;0\r\n2;1,0;0\r\n3;;0\r\n4;2;0\r\n5;9;0\r\n6;8;0\r\n7;9;0\r\n";
    let folder = Folder::new();
    for (line, _) in SERIES_READERS {
        let expected = folder.write("input", NUMBERS).output(line);
        let (output, notes) =
            folder.write("input", sheet).output_and_notes(&format!("{line} --column höhe --skip-gaps"));
        assert_eq!(output, expected);
        assert!(
            notes.contains("read as windows-1252") && notes.contains("skipped 1 gap, on line 5"),
            "{notes}"
        );
        folder.assert_refuses(
            &format!("{line} --column 2 --encoding latin1"),
            "line 5: column \"Höhe\" has no value",
        );
    }
}

#[test]
fn roads_may_have_spaces_code_pages_and_no_length() {
    let folder = Folder::new();
    folder.write("map", b"a;b;km;min\n\xA3\xF3d\x9F;Nowa Wola;0;9\nNowa Wola;Kutno;1,5;9\nKutno;Kutno;0;0\n");
    folder.assert_prints(
        "route map Łódź Kutno --column km",
        "Nowa Wola\n     1.5  Kutno\n\nLength 1.5 over 2 roads, reached by 1 route",
    );
}

#[test]
fn towns_that_differ_only_in_case_get_a_note() {
    let (output, notes) =
        Folder::new().write("map", "a,Bonn,1\nbonn,c,1\na,c,5").output_and_notes("route map a c");
    assert!(output.contains("Length 5 "), "{output}");
    assert_eq!(notes, "note: line 2: took \"bonn\" and \"Bonn\" as two towns\n");
}

#[test]
fn knapsack_takes_a_table_and_a_capacity() {
    let folder = Folder::new();
    folder.write("items", "Item,kg,Value\nTent,2.5,\"$1,000.50\"\nStove,1,$600\nRope,2,$500\n");
    folder.assert_prints("knapsack items --capacity 3 --weight kg", "Best value 1100.0,");
}
