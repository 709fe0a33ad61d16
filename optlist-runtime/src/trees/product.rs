//! A limit on any sum, as a forest with a node for each inner node and each total that it reaches.

use super::forest::{Arc, Forest, Stored};
use super::rows::{Layout, Rows};
use crate::fault::{Fallible, Fault};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::optima::packed::{EMPTY, Packed};
use crate::primitive::to_integer;
use crate::sort;
use crate::stage::State;
use crate::stage::limit::Test;
use crate::stage::predicate::Predicate;
use crate::weight::Weight;

/// Long rows may be mostly empty, so hashing goes first, with a budget of one pair of totals for so many of the
/// rows' terms. That is a small part of what the rows would cost.
const TERMS_PER_PAIR: u64 = 256;

/// The lists of a forest whose sums pass a test.
pub enum Limited<G: Forest, F> {
    Dense(Rows<G, F>),
    Sparse(Stored<G::Element>),
}

impl<G: Forest, W: Weight + State, F: Fn(G::Element) -> W> Limited<G, F> {
    pub fn new(
        mut forest: G,
        addend: F,
        predicate: impl Predicate<W>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let mut test = Test::new::<W>(predicate, true);
        let layout = Layout::new(&mut forest, &addend, &mut test, meter)?;
        let terms = layout.as_ref().map(|layout| layout.terms(&mut forest, meter)).transpose()?;
        let (budget, held) = (terms.map_or(u64::MAX, |terms| terms / TERMS_PER_PAIR), meter.held());
        let hashed =
            if budget > 0 { product(&mut forest, &addend, &test, budget, meter) } else { Err(Fault::Spent) };
        match (hashed, layout) {
            (Err(Fault::Spent | Fault::Memory | Fault::Overflow), Some(layout)) => {
                meter.settle(held);
                Ok(Self::Dense(Rows::new(forest, addend, layout)))
            }
            (hashed, _) => {
                hashed.inspect(|product| meter.settle(product.bytes())).map(Stored::new).map(Self::Sparse)
            }
        }
    }
}

/// Finds each node's totals by hashing, and stores every arc between them.
fn product<G: Forest, W: Weight + State>(
    inner: &mut G,
    addend: &dyn Fn(G::Element) -> W,
    test: &Test<impl Predicate<W>, false>,
    mut budget: u64,
    meter: &mut Meter<'_>,
) -> Fallible<Packed<G::Element>> {
    let side = |sum: W| sum.partial_cmp(&W::ZERO);
    let add = |sum: W, addend: W| match addend.checked_add(sum) {
        // A limit that zero already meets would settle sums beyond zero, and two of those could add up to fail.
        Some(sum) => {
            Ok(test.settle(sum).map(|settled| if side(settled) == side(sum) { settled } else { W::ZERO }))
        }
        None if to_integer(&addend).is_some() => test.excuse_overflow(Some(addend)).map(|()| None),
        None => Err(Fault::Overflow),
    };
    // Inner node `n` has the nodes `bounds[n]..bounds[n + 1]`.
    let (mut product, mut totals, mut bounds) = (Packed::new(), vec![W::ZERO], vec![0, 1]);
    let nodes = |bounds: &[u32], inner: u32| bounds[inner as usize]..bounds[inner as usize + 1];
    let root = inner.root().ok_or(Fault::Impure)?;
    meter.begin_sweep(root as usize)?;
    for node in 1..=root {
        let (mut reached, mut arcs) = (Interned::new(), Vec::new());
        inner.each_arc(node, meter, |element, lefts, rights, meter| {
            let (lefts, rights) = (nodes(&bounds, lefts), nodes(&bounds, rights));
            if lefts.is_empty() || rights.is_empty() {
                return Ok(());
            }
            budget = budget.checked_sub(lefts.len() as u64 * rights.len() as u64).ok_or(Fault::Spent)?;
            let own = element.map_or(W::ZERO, addend);
            for left in lefts {
                meter.spend(1)?;
                let Some(part) = add(totals[left as usize], own)? else { continue };
                for right in rights.clone() {
                    meter.spend(1)?;
                    let Some(total) = add(totals[right as usize], part)? else { continue };
                    let place = reached.number(total, meter)?;
                    meter.push(&mut arcs, (place, (element, left, right)))?;
                }
            }
            Ok(())
        })?;
        let (ends, sorted) = sort::into_buckets(&arcs, reached.len(), meter)?;
        for ends in ends.windows(2) {
            for &(element, left, right) in &sorted[ends[0] as usize..ends[1] as usize] {
                product.add_arc(element, left, right, meter)?;
                meter.spend(1)?;
            }
            product.end_node(meter)?;
        }
        meter.extend(&mut totals, reached.values())?;
        meter.push(&mut bounds, totals.len() as u32)?;
        meter.finish_layers(node as usize, reached.len(), reached.len());
        meter.release(reached.bytes());
        meter.free(arcs);
        meter.free(ends);
        meter.free(sorted);
    }
    for node in nodes(&bounds, root) {
        if test.predicate.holds(&totals[node as usize]) {
            product.add_arc(None, node, EMPTY, meter)?;
        }
        meter.spend(1)?;
    }
    product.end_node(meter).map(|_| product)
}

impl<G: Forest, W, F: Fn(G::Element) -> W> Forest for Limited<G, F> {
    type Element = G::Element;

    fn root(&self) -> Option<u32> {
        match self {
            Self::Dense(rows) => rows.root(),
            Self::Sparse(stored) => stored.root(),
        }
    }

    #[inline]
    fn open(
        &mut self,
        node: u32,
        wanted: &impl Fn(Self::Element) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        match self {
            Self::Dense(rows) => rows.open(node, wanted, meter),
            Self::Sparse(stored) => stored.open(node, wanted, meter),
        }
    }

    #[inline(always)]
    fn arcs(
        &self,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Arc<Self::Element>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        match self {
            Self::Dense(rows) => rows.arcs(meter, visit),
            Self::Sparse(stored) => stored.arcs(meter, visit),
        }
    }
}
