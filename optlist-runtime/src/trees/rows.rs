//! A limit on a sum of integers, as a forest that has a row of nodes, one for each total, for each inner node.
//!
//! An inner arc convolves the rows of its two nodes. A row holds only the totals that its node can reach and
//! the limit allows, so a limit of k on a tree of n vertices costs about n times k. No arc is stored.

use super::forest::{Arc, Forest};
use super::inside::{Algebra, Inside};
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::optima::packed::EMPTY;
use crate::primitive::{from_integer, gcd, to_integer};
use crate::stage::limit::{SumLimit, Test, Trend};
use crate::stage::predicate::Predicate;
use std::cell::{Cell, RefCell};
use std::ops::Range;

/// Totals stay within this, so that a few can be added unchecked.
const LARGEST: i64 = 1 << 60;
/// Rows no longer than this cost little, however empty they are.
const SHORT_ROW: u32 = 64;

/// What a node's lists add up to.
#[derive(Clone, Copy)]
struct Span {
    low: i64,
    high: i64,
}

/// Finds each node's span, and shows each addend to the test.
struct Survey<'a, F, P> {
    addend: &'a F,
    test: RefCell<&'a mut Test<P, false>>,
    /// The addends' greatest common divisor.
    divisor: Cell<i64>,
    is_small: Cell<bool>,
}

impl<F, P> Survey<'_, F, P> {
    fn small(&self, total: Option<i128>) -> i64 {
        let small = total.filter(|total| total.unsigned_abs() <= LARGEST as u128);
        self.is_small.set(self.is_small.get() && small.is_some());
        small.unwrap_or(0) as i64
    }
}

impl<X, W, F: Fn(X) -> W, P> Algebra<X> for Survey<'_, F, P> {
    type Value = Span;

    fn one(&self) -> Span {
        Span { low: 0, high: 0 }
    }

    fn weigh(&self, element: X) -> Fallible<Span> {
        let addend = (self.addend)(element);
        self.test.borrow_mut().observe(&addend);
        let addend = self.small(to_integer(&addend));
        self.divisor.set(gcd(self.divisor.get(), addend.abs()));
        Ok(Span { low: addend, high: addend })
    }

    fn times(&self, left: &Span, right: &Span) -> Fallible<Span> {
        let [low, high] =
            [left.low + right.low, left.high + right.high].map(|end| self.small(Some(end.into())));
        Ok(Span { low, high })
    }

    fn plus(&self, left: Span, right: Span) -> Fallible<Span> {
        Ok(Span { low: left.low.min(right.low), high: left.high.max(right.high) })
    }
}

/// The nodes from `first` on, whose totals run from `low` in steps of one.
#[derive(Clone, Copy, Default)]
struct Row {
    first: u32,
    len: u32,
    low: i64,
}

impl Row {
    fn nodes(self) -> Range<u32> {
        self.first..self.first + self.len
    }
}

pub struct Layout {
    rows: Vec<Row>,
    /// Totals are counted in this unit. It is negative if they only fall.
    unit: i64,
    /// A total that stands for all those above it too, as all of them pass.
    enough: Option<i64>,
    root: u32,
    /// The nodes of the inner root's totals that pass. The root leads to each.
    passing: Vec<u32>,
}

impl Layout {
    /// Surveys the forest for `test`. Gives nothing unless the totals are small integers whose rows fit.
    pub fn new<G: Forest, W, P: Predicate<W>>(
        forest: &mut G,
        addend: &impl Fn(G::Element) -> W,
        test: &mut Test<P, false>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<Self>> {
        test.begin_survey();
        let survey =
            Survey { addend, test: RefCell::new(test), divisor: Cell::new(0), is_small: Cell::new(true) };
        let Inside { algebra: Survey { divisor, is_small, .. }, values: spans } =
            Inside::sweep(forest, survey, meter)?;
        let limit = test.limit::<W>(0);
        let layout =
            if is_small.get() { Self::of_spans(&spans, divisor.get().max(1), limit, meter)? } else { None };
        meter.free(spans);
        let Some(mut layout) = layout else { return Ok(None) };
        Ok(layout.accept(&test.predicate, meter)?.then_some(layout))
    }

    fn of_spans(
        spans: &[Option<Span>],
        mut unit: i64,
        limit: Option<SumLimit>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<Self>> {
        let (mut most, mut enough) = (LARGEST, None);
        // A sum that moves one way cannot come back, so past its last limit it has failed, or passed, for good.
        if let Some(SumLimit { low, high, trend, .. }) = limit.filter(|limit| limit.trend != Trend::UNKNOWN) {
            let [low, high] =
                [low, high].map(|end| end.clamp((-2 * LARGEST).into(), (2 * LARGEST).into()) as i64);
            let (near, far) = if trend.may_fall { (-high, -low) } else { (low, high) };
            enough = (far > LARGEST).then_some((near.max(0) + unit - 1) / unit);
            most = enough.unwrap_or(far.max(0) / unit);
            unit = if trend.may_fall { -unit } else { unit };
        }
        let (mut rows, mut first) = (meter.with_capacity(spans.len())?, 0);
        let room = (meter.spare() / size_of::<u64>()).min(i32::MAX as usize) as i64;
        for span in spans {
            let [one, other] = span.map_or([0; 2], |span| [span.low / unit, span.high / unit]);
            let (low, high) = (one.min(other).min(enough.unwrap_or(i64::MAX)), one.max(other).min(most));
            let len = if span.is_some() { (high - low + 1).max(0) } else { 0 };
            if i64::from(first) + len >= room {
                meter.free(rows);
                return Ok(None);
            }
            rows.push(Row { first, len: len as u32, low });
            first += len as u32;
            meter.spend(1)?;
        }
        Ok(Some(Self { rows, unit, enough, root: index(first as usize)?, passing: Vec::new() }))
    }

    /// About how many terms the convolutions have, or 0 if no row is long.
    pub fn terms(&self, forest: &mut impl Forest, meter: &mut Meter<'_>) -> Fallible<u64> {
        let (len, mut terms) = (|node: u32| u64::from(self.rows[node as usize].len), 0_u64);
        if self.rows.iter().any(|row| row.len > SHORT_ROW) {
            for node in 1..self.rows.len() as u32 {
                forest.each_arc(node, meter, |_, left, right, _| {
                    terms = terms.saturating_add(len(left) * len(right) + len(node));
                    Ok(())
                })?;
            }
        }
        Ok(terms)
    }

    /// Notes the totals that pass. Gives false if some total does not fit its type.
    fn accept<W>(&mut self, predicate: &impl Predicate<W>, meter: &mut Meter<'_>) -> Fallible<bool> {
        let row = self.rows[self.rows.len() - 1];
        for (node, total) in row.nodes().zip(row.low..) {
            let Some(total) = from_integer((total * self.unit).into()) else { return Ok(false) };
            if predicate.holds(&total) {
                meter.push(&mut self.passing, node)?;
            }
            meter.spend(1)?;
        }
        Ok(true)
    }
}

/// An inner arc, with the least total that it can make.
struct Convolution<X> {
    element: Option<X>,
    left: Row,
    right: Row,
    low: i64,
}

pub struct Rows<G: Forest, F> {
    inner: G,
    addend: F,
    layout: Layout,
    /// The open node, the inner node in whose row it lies, and that node's arcs.
    open: u32,
    row: usize,
    convolutions: Vec<Convolution<G::Element>>,
}

impl<G: Forest, F> Rows<G, F> {
    pub fn new(inner: G, addend: F, layout: Layout) -> Self {
        Self { inner, addend, layout, open: EMPTY, row: 0, convolutions: Vec::new() }
    }
}

impl<G: Forest, W, F: Fn(G::Element) -> W> Forest for Rows<G, F> {
    type Element = G::Element;

    fn root(&self) -> Option<u32> {
        Some(self.layout.root)
    }

    fn open(
        &mut self,
        node: u32,
        _: &impl Fn(Self::Element) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        let Layout { ref rows, unit, root, .. } = self.layout;
        self.open = node;
        if node < root && !rows[self.row].nodes().contains(&node) {
            let is_next = rows.get(self.row + 1).is_some_and(|next| next.nodes().contains(&node));
            self.row =
                if is_next { self.row + 1 } else { rows.partition_point(|row| row.nodes().end <= node) };
            self.convolutions.clear();
            self.inner.each_arc(self.row as u32, meter, |element, left, right, meter| {
                let (left, right) = (rows[left as usize], rows[right as usize]);
                if left.len == 0 || right.len == 0 {
                    return Ok(());
                }
                let addend = element.and_then(|element| to_integer(&(self.addend)(element))).unwrap_or(0);
                let low = left.low + right.low + (addend as i64).clamp(-LARGEST, LARGEST) / unit;
                meter.push(&mut self.convolutions, Convolution { element, left, right, low })
            })?;
        }
        meter.spend(1 + self.convolutions.len()).map(|()| node <= root)
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<Self::Element>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        if self.open == self.layout.root {
            return self
                .layout
                .passing
                .iter()
                .try_for_each(|&node| visit(Arc::new(None, node, EMPTY), meter));
        }
        let row = self.layout.rows[self.row];
        let total = row.low + i64::from(self.open - row.first);
        let highest = if self.layout.enough == Some(total) { 4 * LARGEST } else { total };
        for &Convolution { element, left, right, low } in &self.convolutions {
            // A sum here is that of a place in the left row and a place in the right.
            let last = i64::from(left.len - 1) + i64::from(right.len - 1);
            for sum in (total - low).max(0)..(highest - low).min(last) + 1 {
                let sum = sum as u32;
                let from = sum.saturating_sub(right.len - 1);
                let len = sum.min(left.len - 1) - from + 1;
                visit(
                    Arc { element, left: left.first + from, right: right.first + (sum - from), len },
                    meter,
                )?;
                meter.spend(len as usize / 4)?;
            }
        }
        Ok(())
    }
}
