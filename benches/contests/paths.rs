//! Graphs that users build.

use super::contest::Contest;

pub fn contests() -> Vec<Contest> {
    Vec::new()
}
