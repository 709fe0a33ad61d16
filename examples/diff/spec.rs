//! Which edit scripts turn one text into another in the fewest changes? Which of those read best?

use optlist::{Edit, Error, Optima, optimize};

pub type Scripts<'a> = Optima<Edit<&'a str>, u32>;

pub fn shortest<'a>(old: &'a str, new: &'a str) -> Result<Scripts<'a>, Error> {
    optimize!(minByMapSum(changes, alignments(old.lines(), new.lines())))
}

pub fn with_fewest_hunks<'a>(shortest: &Scripts<'a>) -> Result<Scripts<'a>, Error> {
    optimize!(minByAccumSum(hunks, false, among(shortest)))
}

fn changes(edit: Edit<&str>) -> u32 {
    match edit {
        Edit::Pair(old, new) if old == new => 0,
        Edit::Delete(_) | Edit::Insert(_) => 1,
        // Dearer than deleting and inserting, so unequal lines are never paired.
        Edit::Pair(..) => 3,
    }
}

fn hunks(in_hunk: bool, edit: Edit<&str>) -> (bool, u32) {
    let is_change = changes(edit) > 0;
    (is_change, u32::from(is_change && !in_hunk))
}
