//! Whole tables, read as a series is.

use super::*;
use crate::error::assert_refuses;
use crate::series;

fn read_with(text: &str, options: &Options, name: Option<&str>) -> Result<(Vec<f64>, String), Error> {
    let mut table = Table::parse(text, options)?;
    let column = series::choose(&mut table, name, false)?;
    Ok((table.floats(column)?, table.notes.take().join("\n")))
}

fn values(text: &str) -> Result<Vec<f64>, Error> {
    Ok(read_with(text, &Options::default(), None)?.0)
}

#[track_caller]
fn assert_all_give(expected: &[f64], texts: &[&str]) {
    for text in texts {
        assert_eq!(values(text).as_deref(), Ok(expected), "{text:?}");
    }
}

#[test]
fn a_lone_column_may_be_saved_in_any_way() {
    assert_all_give(
        &[1.5, -2000.0],
        &[
            "1.5\n-2000",
            "a,\n1.5,\n-2000;",
            "Value\n\n 1.5\n\n-2e3\n",
            "# Flow in 1970\n\"m3\"\n\"1.5\"\n\"-2,000\"",
            "\"Flow, m3\n1.5\n-2000",
            "Preis\n1,5\n-2.000,0",
            "1,5\n-2000",
            "Report\n\"\"\nPrice\n$\n1.5\n-2000",
            "$1.50\n\"($2,000.00)\"",
        ],
    );
    assert_all_give(&[1885.0, 1886.0], &["Year\n1885\n1886"]);
    assert_all_give(&[1.234, 2.345], &["1.234;\n2.345;"]);
}

#[test]
fn the_values_are_found_beside_their_labels() {
    assert_all_give(
        &[1234.5, -2.0, 3.0],
        &[
            "Date,Price\n2024-01-01,1234.5\n2024-01-02,-2\n2024-01-03,3",
            "\"Year\",\"Water\"\n\"1885\",\"1,234.5\"\n\"1886\",-2\n\"1887\",3",
            "Preise, 2024;\n;\nDatum;Preis, EUR\n01.01.2024;1.234,5\n02.01.2024;-2,0\n03.01.2024;3,0\n;\n",
            "Station\t1234\nExported\t2024-02-01\n\nTime\tLevel\n0:00\t1 234,5\n1:00\t-2\n2:00\t3",
            "lat,lon,height\n52.5,13.4,38\n\ntime,2m wind\n1/1/24,1234.5\n1/2/24,-2\n1/3/24,3",
            "sep=|\nx|y\n0|1234.5\n1|-2\n2|3",
            "# Gauge 7; 2024\n# 3,\"4\n# day,level\n45000,1234.5\n45001,-2\n45002,3\n\nLevels, Bonn, 2023-2024",
            ",price\n0,1234.5\n1,-2\n2,3",
            "20240130,1234.5\n20240131,-2\n20240201,3",
            "Year,Month,Rain,\n2023,11,1234.5,\n2023,12,-2,\n2024,1,3,",
            "Month,2024\nJan,1234.5\nFeb,-2\nMar,3\nTotal,1235.5\nSource: the shop",
            "Shop, Sales\n\"Ann, Bo\", \"1,234.5\"\n\"Cy\nDi\", -2\nEd, 3",
            "Date,Price\n,USD\n1 Jan 2024,1234.5\n2 Jan 2024,-2\n3 Jan 2024,3",
        ],
    );
    assert_all_give(&[356.0, 386.0, 397.0], &["1885,356\n1886,386\n1887,397"]);
    assert_all_give(&[2000.0, 5.0, 6.0, 7.0], &["Monat;Wert\nDez;2000\nJan;5\nFeb;6\nMär;7"]);
    assert_all_give(&[1.0, 2.0], &["Date,Price\n,$\n2024-01-01,1\n2024-01-02,2"]);
    assert_all_give(&[1.0, 2.0], &["Date,Load\n2024-01-01,1\n2024-01-02,2"]);
}

#[test]
fn a_column_is_chosen_by_name_or_position() {
    let text = "Day,Open,Adj Close (USD),Open\n1,2,3,4\n2,5,6,7";
    let read = |name: &str| read_with(text, &Options::default(), Some(name)).map(|(values, _)| values);
    for name in ["Adj Close (USD)", "adj_close", "3"] {
        assert_eq!(read(name), Ok(vec![3.0, 6.0]));
    }
    assert_refuses(
        read,
        &[
            ("Open", "line 1: \"Open\" names the columns 2, 4"),
            ("5", "line 1: there is no column \"5\", only \"Day\", \"Open\""),
        ],
    );
}

#[test]
fn rows_keep_their_lines_and_their_text() {
    let text = "Squad\n\nName;Club;Price\n\"de Jong;\nF.\";Ajax;4,5\n\nNa;1860 München;10";
    let table = Table::parse(text, &Options::default()).unwrap();
    let [name, club, price] = ["name", "club", "price"].map(|name| table.column(name).unwrap());
    assert_eq!(table.lines().collect::<Vec<_>>(), [4, 7]);
    assert_eq!(table.texts(name), Ok(vec!["de Jong;\nF.", "Na"]));
    assert_eq!(table.texts(club), Ok(vec!["Ajax", "1860 München"]));
    assert_eq!(table.scaled(price), Ok((vec![45, 100], 1)));
}

#[test]
fn flags_settle_what_is_ambiguous() {
    let with = |delimiter: Option<u8>, decimal: Option<Mark>, header: Option<usize>| Options {
        delimiter,
        decimal,
        header,
        ..Options::default()
    };
    for (text, options, expected) in [
        ("1,500\n2,250", with(None, Some(Mark::Comma), None), vec![1.5, 2.25]),
        ("1,500\n2,250", with(None, Some(Mark::Point), None), vec![1500.0, 2250.0]),
        ("1,500\n2,250", with(Some(b','), None, None), vec![500.0, 250.0]),
        ("a;1.500\nb;2", with(None, Some(Mark::Comma), None), vec![1500.0, 2.0]),
        ("Shop,2024\nA,5", with(None, None, Some(1)), vec![5.0]),
        ("Shop,2024\nA,5", with(None, None, Some(0)), vec![2024.0, 5.0]),
    ] {
        assert_eq!(read_with(text, &options, None).map(|(values, _)| values), Ok(expected), "{text:?}");
    }
}

#[test]
fn whatever_is_skipped_or_guessed_gets_a_note() {
    for (text, expected) in [
        ("Date,x\n2024-02-28,1\n2024-02-29,2\n2024-03-01,3", ""),
        ("1\n\n2", "skipped 1 empty row, on line 2; any value missing there is left out"),
        (
            "Year,x\n1990,1\n1991,2\n1993,3",
            "line 4: the series jumps from \"1991\" to \"1993\" (1 jump in all)",
        ),
        (
            "Date,x\n2024-02,1\n2024-01,2",
            "the dates run backward, and the rows are taken in the file's order",
        ),
        ("Day,x\nMon,1\nSum,1", "took line 3, \"Sum, 1\", as a total or a footnote"),
        ("a,\"1,234\"", "line 1: took \"1,234\" as 1234; --decimal names the other mark"),
        ("a;1,234", "line 1: took \"1,234\" as 1.234; --decimal names the other mark"),
        ("x,y\n1,5\n2,7", "took column \"y\" as the values; --column picks another"),
    ] {
        assert_eq!(read_with(text, &Options::default(), None).unwrap().1, expected, "{text:?}");
    }
}

#[test]
fn a_first_line_that_may_be_data_is_never_a_heading() {
    for first in ["12 kg", "1.2.3", "NaN", "-inf", "NA", "#N/A", "#VALUE!", "null", "?", "\"\""] {
        let message = values(&format!("{first}\n2")).unwrap_err().to_string();
        assert!(message.starts_with("line 1: "), "{first}: {message}");
    }
}

#[test]
fn bad_files_name_the_line_and_the_cause() {
    assert_refuses(
        values,
        &[
            ("", "the file is empty"),
            ("flow", "line 1: expected rows of numbers"),
            ("Date,Price\n", "line 1: expected rows of numbers"),
            ("1\n\nflow\n2", "line 3: expected a number, found \"flow\""),
            ("flow\nabout 3\n2", "line 2: expected a number alone"),
            ("1\n2 3", "line 2: expected a number"),
            ("1\n1e999", "line 2: expected a finite number"),
            ("$3\n2", "line 2: expected the same unit as \"$3\" on line 1"),
            ("1,5\n2,5", "line 1: \"1,5\" may be one number or several"),
            ("a;1.234\nb;987", "line 1: \"1.234\" may have decimals or thousands"),
            ("a;1,5\nb;2.5", "line 2: expected a decimal comma, as in \"1,5\" on line 1"),
            ("Shop,2024\nA,5", "line 1: this may be a header or data"),
            (
                "Date,Low,High\n1/1/24,1,2",
                "line 1: several columns hold values; choose with --column NAME from \"Low\", \"High\"",
            ),
            ("Year,Water\n1885,\n1886,", "line 1: no column holds values"),
            ("Year,Mass\n1885,3 kg\n1886,4 kg", "line 2: expected a number, found \"3 kg\""),
            ("Date,Price\n1/1/24,\n1/2/24,3", "line 2: column \"Price\" has no value; fill it in"),
            ("Date,Price\n1/1/24,3\n1/2/24", "line 3: column \"Price\" has no value"),
            ("Date,Price\n1/1/24,3\n1/2/24,.", "line 3: column \"Price\" has no value, only \".\""),
            ("Date,Price\n1/1/24,about 3\n1/2/24,3", "line 2: expected a number, found \"about 3\""),
            ("Date,Price\n1/1/24,3\n1/2/24,1,234", "line 3: 3 cells in a table of 2 columns"),
            ("Date,Price\n1/1/24,3\n1/2/24,4\nAll,7", "line 4: expected a date or an index"),
            ("x,note\n5,\"oops\n6\n7", "line 2: a quote opens here"),
            ("Sales,Cost\n2001,5\n1950,6", "line 1: several columns"),
            ("x,note\n5,\"oops\n6,fine\n7,fine", "line 2: a quote opens here"),
        ],
    );
}

#[test]
fn counts_are_whole_and_not_negative() {
    let parse = |text: &str| Table::parse(text, &Options::default())?.counts(0);
    assert_eq!(parse("0\n7.0\n1e3"), Ok(vec![0, 7, 1000]));
    assert_refuses(parse, &[("1\n-1", "line 2: expected a whole"), ("0.5", "line 1: expected a whole")]);
}
