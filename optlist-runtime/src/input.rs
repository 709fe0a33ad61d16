//! Gives random access to any `IntoIterator`, without a copy where that is safe.

use crate::fault::{Fallible, Fault};
use crate::limits::DEFAULT_MEMORY;
use crate::meter::Meter;
use crate::run::refused::or_refused;
use std::iter::{Cloned, Copied, Enumerate};
use std::ops::{Deref, DerefMut, Range, RangeBounds, RangeInclusive};

pub trait Input {
    /// Not bound by `Copy` here, so that a spec with other items gets one error, from its generator.
    type Item;

    fn len(&self) -> usize;

    fn at(&self, index: usize) -> Self::Item
    where
        Self::Item: Copy;

    /// Some items, and perhaps more after them.
    fn window<'a>(&'a self, indices: Range<usize>) -> impl Input<Item = Self::Item>
    where
        Self::Item: 'a;

    fn append_to(&self, list: &mut Vec<Self::Item>, indices: Range<usize>)
    where
        Self::Item: Copy;
}

pub struct Listed<S>(S);

impl<X, S: Deref<Target = [X]>> Input for Listed<S> {
    type Item = X;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> X
    where
        X: Copy,
    {
        self.0[index]
    }

    #[inline(always)]
    fn window<'a>(&'a self, indices: Range<usize>) -> impl Input<Item = X>
    where
        X: 'a,
    {
        Listed(&self.0[indices])
    }

    fn append_to(&self, list: &mut Vec<X>, indices: Range<usize>)
    where
        X: Copy,
    {
        list.extend_from_slice(&self.0[indices]);
    }
}

/// An iterator that runs no user code and skips in constant time.
pub trait Seekable: Iterator + Clone {
    /// May drop the items after the first `len`, so that the compiler sees that an index is in range.
    #[inline(always)]
    fn cut_to(self, _len: usize) -> Self {
        self
    }
}

impl<T> Seekable for std::slice::Iter<'_, T> {
    #[inline(always)]
    fn cut_to(self, len: usize) -> Self {
        self.as_slice()[..len].iter()
    }
}

impl Seekable for std::str::Bytes<'_> {}
impl<T: Copy> Seekable for Copied<std::slice::Iter<'_, T>> {}
impl<T: Copy> Seekable for Cloned<std::slice::Iter<'_, T>> {}
impl<T: Clone> Seekable for Range<T> where Self: Iterator {}
impl<T: Clone> Seekable for RangeInclusive<T> where Self: Iterator {}
impl<I: Seekable> Seekable for Enumerate<I> {}

pub struct InPlace<I>(I);

impl<I: Seekable> Input for InPlace<I> {
    type Item = I::Item;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.size_hint().0
    }

    #[inline(always)]
    fn at(&self, index: usize) -> I::Item {
        self.0.clone().nth(index).expect("the index is below the length")
    }

    #[inline(always)]
    fn window<'a>(&'a self, indices: Range<usize>) -> impl Input<Item = I::Item>
    where
        I::Item: 'a,
    {
        Self(self.rest(indices.start).cut_to(indices.len()))
    }

    fn append_to(&self, list: &mut Vec<I::Item>, indices: Range<usize>) {
        list.extend(self.rest(indices.start).take(indices.len()));
    }
}

impl<I: Seekable> InPlace<I> {
    #[inline(always)]
    fn rest(&self, start: usize) -> I {
        let mut items = self.0.clone();
        if let Some(before) = start.checked_sub(1) {
            items.nth(before);
        }
        items
    }
}

/// An input that has not been read yet.
pub trait Source {
    type Item;
    type Input: Input<Item = Self::Item>;

    fn read(self, meter: &mut Meter<'_>) -> Fallible<Self::Input>;
}

impl<I: Seekable> Source for InPlace<I> {
    type Item = I::Item;
    type Input = Self;

    fn read(self, _: &mut Meter<'_>) -> Fallible<Self> {
        if self.len() < isize::MAX as usize { Ok(self) } else { Err(Fault::TooLarge) }
    }
}

impl<I: Iterator> Source for &mut Unread<I> {
    type Item = I::Item;
    type Input = Listed<Vec<I::Item>>;

    fn read(self, meter: &mut Meter<'_>) -> Fallible<Self::Input> {
        collect(&mut self.0, meter).map(Listed)
    }
}

/// Picks how to read an iterator: method lookup tries `source` here first, then on [`Unread`].
pub struct Probe<I>(Unread<I>);

pub struct Unread<I>(I);

impl<I> Probe<I> {
    pub fn new(items: I) -> Self {
        Self(Unread(items))
    }
}

impl<I: Seekable> Probe<I> {
    pub fn source(&mut self) -> InPlace<I> {
        InPlace(self.0.0.clone())
    }
}

or_refused!(Unread<I>);

impl<I: Iterator<Item: Copy>> Unread<I> {
    pub fn source(&mut self) -> &mut Self {
        self
    }

    /// For a generator that copies its input whatever it is.
    pub fn items(&mut self) -> &mut I {
        &mut self.0
    }
}

impl<I> Deref for Probe<I> {
    type Target = Unread<I>;

    fn deref(&self) -> &Unread<I> {
        &self.0
    }
}

impl<I> DerefMut for Probe<I> {
    fn deref_mut(&mut self) -> &mut Unread<I> {
        &mut self.0
    }
}

/// The second argument of `partitions`.
#[diagnostic::on_unimplemented(
    message = "the lengths of `partitions` must be a range of `usize`, not `{Self}`",
    label = "write a range, such as `3..=3` for exactly three, `..=3` for at most three, or `3..` for at least three"
)]
pub trait Lengths: RangeBounds<usize> {}

#[diagnostic::do_not_recommend]
impl<R: RangeBounds<usize>> Lengths for R {}

pub fn collect<X>(items: impl IntoIterator<Item = X>, meter: &mut Meter<'_>) -> Fallible<Vec<X>> {
    let mut all = Vec::new();
    append(&mut all, items, meter).map(|()| all)
}

/// An input is not charged to the memory limit, but an endless one must not abort the process.
pub fn append<X>(all: &mut Vec<X>, items: impl IntoIterator<Item = X>, meter: &mut Meter<'_>) -> Fallible {
    let most = meter.memory_limit().max(DEFAULT_MEMORY) / size_of::<X>().max(1);
    let make_room = |all: &mut Vec<X>, more: usize| {
        let fits = all.len().saturating_add(more) <= most && all.try_reserve(more).is_ok();
        if fits { Ok(()) } else { Err(Fault::TooLarge) }
    };
    let items = items.into_iter();
    make_room(all, items.size_hint().0)?;
    for item in items {
        make_room(all, 1)?;
        all.push(item);
        meter.spend(1)?;
    }
    Ok(())
}

/// The order in which folds meet the elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the last element to the first.
    RightToLeft,
    /// From the first to the last. Every graph is mirrored, and the winners are turned back.
    LeftToRight,
}

impl Direction {
    /// The index of the element that a fold meets after `done` others, out of `len`.
    #[inline(always)]
    pub(crate) fn index(self, done: usize, len: usize) -> usize {
        match self {
            Self::RightToLeft => len - 1 - done,
            Self::LeftToRight => done,
        }
    }

    #[inline(always)]
    pub(crate) fn pick<I: Input<Item: Copy>>(self, input: &I, done: usize) -> I::Item {
        input.at(self.index(done, input.len()))
    }
}
