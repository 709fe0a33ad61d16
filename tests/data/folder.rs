//! The data folder and its tables of published figures.

use std::path::PathBuf;

pub fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("OPTLIST_DATA").expect("OPTLIST_DATA names the data folder")).join(name)
}

pub fn text(name: &str) -> String {
    optlist_suite::text::read(path(name)).unwrap()
}

/// Each file whose name contains `part`, with its optimum as published.
pub fn optima(part: &str) -> Vec<(String, String)> {
    let table = text("optima.tsv");
    let rows = table.lines().map(|row| row.split_once('\t').unwrap());
    rows.filter(|(name, _)| name.contains(part))
        .map(|(name, optimum)| (name.into(), optimum.into()))
        .collect()
}
