//! Series as people download them. The counts and sums are those of Python's csv and decimal modules.

use crate::folder;
use optlist_suite::Decimal;
use optlist_suite::table::{self, Options};

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn every_value_is_read_with_no_flags() {
    for (name, count, sum) in [
        ("csv/brent-monthly.csv", 471, "24217.00"),
        ("csv/wti-daily.csv", 10226, "496925.18"),
        ("csv/yearly-water-usage.csv", 79, "40450"),
    ] {
        let column = table::read(folder::path(name), &Options::default(), |table| {
            table.scaled(table.value_column(&[])?)
        });
        let (values, places): (Vec<i128>, u32) = column.unwrap();
        let total = Decimal { units: values.iter().sum(), places };
        assert_eq!((values.len(), total.to_string().as_str()), (count, sum), "{name}");
    }
}
