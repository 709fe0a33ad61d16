//! Writes the pictures that the examples draw.

use crate::command::Outcome;
use std::fs;
use std::path::PathBuf;

/// Writes `svg` to the path, or else beside the program, and says where.
///
/// Replaces nothing but an SVG picture, so that no spelling of the path can destroy the input.
pub fn save(path: Option<PathBuf>, svg: &str) -> Outcome<PathBuf> {
    let path =
        path.map_or_else(|| std::env::current_exe().map(|program| program.with_extension("svg")), Ok)?;
    let is_replaceable = |old: Vec<u8>| old.is_empty() || old.trim_ascii_end().ends_with(b"</svg>");
    if path.is_file() && !fs::read(&path).is_ok_and(is_replaceable) {
        return Err(
            format!("{} exists and is not an SVG picture; choose another --svg", path.display()).into()
        );
    }
    fs::write(&path, svg).map_err(|cause| format!("{}: {cause}", path.display()))?;
    Ok(path)
}
