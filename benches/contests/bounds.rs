//! Problems that only a bound makes small.

use super::contest::Contest;

pub fn contests() -> Vec<Contest> {
    Vec::new()
}
