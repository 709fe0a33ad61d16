//! Everyday problems.

use super::contest::Contest;

pub fn contests() -> Vec<Contest> {
    Vec::new()
}
