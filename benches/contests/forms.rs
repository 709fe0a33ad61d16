//! Limits counted at run time, and promises about blocks.

use super::contest::Contest;

pub fn contests() -> Vec<Contest> {
    Vec::new()
}
