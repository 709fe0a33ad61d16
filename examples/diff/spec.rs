//! Which edit scripts turn one text into another in the fewest changes? Which of those read best?

use optlist::{Edit, Error, Optima, optimize};

/// The scores are the changed lines and the hunks.
pub type Scripts<'a> = Optima<Edit<&'a str>, (u32, u32)>;

pub fn tidiest<'a>(old: &'a str, new: &'a str) -> Result<Scripts<'a>, Error> {
    optimize!(leftToRight(minByAccumSum(
        hunks,
        Kind::Kept,
        minByMapSum(changes, alignments(old.lines(), new.lines()))
    )))
}

fn changes(edit: Edit<&str>) -> u32 {
    match edit {
        Edit::Pair(old, new) if old == new => 0,
        Edit::Delete(_) | Edit::Insert(_) => 1,
        // Dearer than deleting and inserting, so unequal lines are never paired.
        Edit::Pair(..) => 3,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Kept,
    Deleted,
    Inserted,
}

/// A hunk is some deleted lines and then some inserted ones.
fn hunks(last: Kind, edit: Edit<&str>) -> (Kind, u32) {
    match edit {
        Edit::Pair(..) => (Kind::Kept, 0),
        Edit::Delete(_) => (Kind::Deleted, u32::from(last != Kind::Deleted)),
        Edit::Insert(_) => (Kind::Inserted, u32::from(last == Kind::Kept)),
    }
}
