//! The elements that generators put into lists.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

/// What a list may hold.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an element: an element must be `Copy`",
    label = "the items here are not `Copy`",
    note = "many lists share each element; pass the input by reference, as `&xs` or `xs.iter()`"
)]
pub trait Element: Copy {}

#[diagnostic::do_not_recommend]
impl<X: Copy> Element for X {}

/// An element of `marking`: the input's item, on one side or the other.
///
/// ```
/// use optlist::{Left, Mark, Right, optimize};
///
/// let signed = |mark: Mark<i32>| match mark { Left(x) => x, Right(x) => -x };
/// let best = optimize!(maxByMapSum(signed, marking([3, -4])))?;
/// assert_eq!(best.first(), Some(vec![Left(3), Right(-4)]));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark<X> {
    /// The side that sorts first.
    Left(X),
    /// The side that sorts last.
    Right(X),
}

/// An element of `alignments(xs, ys)`: one step of an edit script.
///
/// ```
/// use optlist::{Edit, optimize};
///
/// let cost = |edit| match edit { Edit::Pair(x, y) if x == y => 0, _ => 1 };
/// let best = optimize!(minByMapSum(cost, alignments("at".chars(), "a".chars())))?;
/// assert_eq!(best.first(), Some(vec![Edit::Pair('a', 'a'), Edit::Delete('t')]));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edit<X, Y = X> {
    /// Takes an item of each input: a match or a substitution.
    Pair(X, Y),
    /// Takes an item of the first input alone.
    Delete(X),
    /// Takes an item of the second input alone.
    Insert(Y),
}

/// An element of `partitions`: a non-empty piece of the slice.
///
/// It dereferences to its items, and compares, hashes and prints as they do.
///
/// ```
/// use optlist::optimize;
///
/// let best = optimize!(minByMapSum(|b| b[b.len() - 1] - b[0], partitions(&[1, 2, 8, 9, 9], 2..)))?;
/// assert_eq!(*best.first().unwrap()[1], [8, 9, 9]);
/// # Ok::<(), optlist::Error>(())
/// ```
pub struct Block<'a, T> {
    items: &'a [T],
    start: usize,
}

impl<'a, T> Block<'a, T> {
    pub(crate) fn new(whole: &'a [T], range: Range<usize>) -> Self {
        Self { start: range.start, items: &whole[range] }
    }

    #[inline]
    pub(crate) fn at(items: &'a [T], start: usize) -> Self {
        Self { items, start }
    }

    /// Where the block lies in the slice that was cut.
    ///
    /// ```
    /// let cuts = optlist::optimize!(partitions(b"abcd", 2..=2))?;
    /// assert_eq!(cuts.first().unwrap()[1].range(), 2..4);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.items.len()
    }

    /// The items, borrowed for as long as the slice that was cut.
    ///
    /// ```
    /// let cuts = optlist::optimize!(partitions(b"abcd", 2..=2))?;
    /// let blocks: Vec<&[u8]> = cuts.first().unwrap().iter().map(|b| b.as_slice()).collect();
    /// assert_eq!(blocks, [b"ab", b"cd"]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn as_slice(&self) -> &'a [T] {
        self.items
    }
}

impl<T> Clone for Block<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Block<'_, T> {}

impl<T> Deref for Block<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.items
    }
}

impl<T> AsRef<[T]> for Block<'_, T> {
    fn as_ref(&self) -> &[T] {
        self.items
    }
}

impl<'a, T> IntoIterator for Block<'a, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Block<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.fmt(f)
    }
}

impl<T: PartialEq> PartialEq for Block<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.items == other.items
    }
}

impl<T: Eq> Eq for Block<'_, T> {}

impl<T: PartialOrd> PartialOrd for Block<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.items.partial_cmp(other.items)
    }
}

impl<T: Ord> Ord for Block<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.items.cmp(other.items)
    }
}

impl<T: Hash> Hash for Block<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.items.hash(state);
    }
}
