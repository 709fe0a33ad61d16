//! The inside algorithm: each node's value is the sum, over its arcs, of the product of their parts' values.
//! It takes time in proportion to the arcs, and memory in proportion to the nodes.

use super::forest::{Arc, Forest};
use crate::fault::{Fallible, Fault, index};
use crate::meter::Meter;
use crate::optima::packed::{EMPTY, Packed};
use crate::stage::score::Score;
use std::mem::needs_drop;

/// A semiring, less its zero, with a value for each element.
pub trait Algebra<X> {
    type Value: Clone;

    fn one(&self) -> Self::Value;

    fn weigh(&self, element: X) -> Fallible<Self::Value>;

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Fallible<Self::Value>;

    fn plus(&self, left: Self::Value, right: Self::Value) -> Fallible<Self::Value>;

    #[inline(always)]
    fn heap_bytes(_: &Self::Value) -> usize {
        0
    }
}

/// An algebra whose `plus` picks the better value, and whose `times` keeps strict gaps. So a list is best
/// just when each of its arcs ties its node's value.
pub trait Selective<X>: Algebra<X, Value: Copy> {
    fn ties(&self, value: Self::Value, best: Self::Value) -> bool;
}

/// The best sum of the scores that a function gives. With `()` for a score, every list ties.
pub struct Best<F>(pub F);

impl<X, S: Score, F: Fn(X) -> S> Algebra<X> for Best<F> {
    type Value = S;

    fn one(&self) -> S {
        S::ZERO
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Fallible<S> {
        Ok(self.0(element))
    }

    #[inline(always)]
    fn times(&self, left: &S, right: &S) -> Fallible<S> {
        left.plus(*right)
    }

    #[inline(always)]
    fn plus(&self, left: S, right: S) -> Fallible<S> {
        left.comparable(right).map(|()| if right.beats(left) { right } else { left })
    }
}

impl<X, S: Score, F: Fn(X) -> S> Selective<X> for Best<F> {
    #[inline(always)]
    fn ties(&self, value: S, best: S) -> bool {
        value.ties(best)
    }
}

/// The algebra that says only whether a node has a list.
pub fn feasible<X>() -> Best<impl Fn(X)> {
    Best(|_| ())
}

/// An algebra, and its value for each node of a forest that has a list.
pub struct Inside<A, V> {
    pub algebra: A,
    pub values: Vec<Option<V>>,
}

impl<A, V: Clone> Inside<A, V> {
    pub fn sweep<G: Forest>(forest: &mut G, algebra: A, meter: &mut Meter<'_>) -> Fallible<Self>
    where
        A: Algebra<G::Element, Value = V>,
    {
        // A forest that is still being found is one layer.
        let (layers, mut inside) =
            (forest.root().unwrap_or(0) as usize, Self { algebra, values: Vec::new() });
        meter.begin_sweep(layers.max(1))?;
        meter.reserve(&mut inside.values, layers + 1)?;
        inside.values.push(Some(inside.algebra.one()));
        while forest.open(index(inside.values.len())?, &|_| true, meter)? {
            let mut sum = None;
            forest.arcs(
                meter,
                #[inline(always)]
                |arc, _| {
                    if let Some(value) = inside.of_arc(arc)? {
                        sum = Some(inside.add(sum.take(), value)?);
                    }
                    Ok(())
                },
            )?;
            if needs_drop::<V>() {
                meter.charge(sum.as_ref().map_or(0, A::heap_bytes))?;
            }
            let nodes = inside.values.len();
            meter.finish_layers(nodes.min(layers), 1, nodes);
            meter.push(&mut inside.values, sum)?;
        }
        meter.finish_layers(layers.max(1), 0, inside.values.len());
        Ok(inside)
    }

    pub fn root(&self) -> u32 {
        self.values.len() as u32 - 1
    }

    pub fn of_root(&self) -> Option<V> {
        self.values[self.root() as usize].clone()
    }

    #[inline(always)]
    fn add<X>(&self, sum: Option<V>, term: V) -> Fallible<V>
    where
        A: Algebra<X, Value = V>,
    {
        match sum {
            Some(sum) => self.algebra.plus(sum, term),
            None => Ok(term),
        }
    }

    /// The value of an arc's lists. Every caller multiplies in this order, so that floats round alike.
    #[inline(always)]
    pub fn of_arc<X>(&self, Arc { element, left, right, len }: Arc<X>) -> Fallible<Option<V>>
    where
        A: Algebra<X, Value = V>,
    {
        let ([left, right, len], mut sum) = ([left as usize, right as usize, len as usize], None);
        if len == 1 {
            if let (Some(left), Some(right)) = (&self.values[left], &self.values[right]) {
                sum = Some(self.algebra.times(left, right)?);
            }
        } else {
            for pair in
                self.values[left..][..len].iter().zip(self.values[right + 1 - len..=right].iter().rev())
            {
                if let (Some(left), Some(right)) = pair {
                    sum = Some(self.add(sum, self.algebra.times(left, right)?)?);
                }
            }
        }
        match (sum, element) {
            (Some(sum), Some(element)) => self.algebra.times(&sum, &self.algebra.weigh(element)?).map(Some),
            (sum, _) => Ok(sum),
        }
    }
}

/// A forest that has a list, with its values.
pub struct Solved<G: Forest, A: Algebra<G::Element>> {
    pub forest: G,
    pub inside: Inside<A, A::Value>,
}

impl<G: Forest, A: Algebra<G::Element>> Solved<G, A> {
    /// Gives the root's value too, or nothing if the forest has no list.
    pub fn new(mut forest: G, algebra: A, meter: &mut Meter<'_>) -> Fallible<Option<(Self, A::Value)>> {
        let inside = Inside::sweep(&mut forest, algebra, meter)?;
        Ok(inside.of_root().map(|value| (Self { forest, inside }, value)))
    }
}

impl<G: Forest, A: Selective<G::Element>> Solved<G, A> {
    /// Stores the arcs of the best lists, from the root down. They are then all that the run holds.
    pub fn winners(self, meter: &mut Meter<'_>) -> Fallible<Packed<G::Element>> {
        let Self { mut forest, inside } = self;
        let (mut winners, mut places) = (Packed::new(), meter.filled(inside.values.len(), 0_u32)?);
        places[inside.root() as usize] = 1;
        for node in (EMPTY + 1..=inside.root()).rev() {
            if places[node as usize] == 0 {
                continue;
            }
            let (best, mut is_reached) = (inside.values[node as usize].ok_or(Fault::Impure)?, false);
            forest.each_arc(
                node,
                meter,
                #[inline(always)]
                |element, left, right, meter| {
                    // A sum that overflows here was dropped before its last addition, so it had lost.
                    let value = inside.of_arc(Arc::new(element, left, right)).ok().flatten();
                    if value.is_some_and(|value| inside.algebra.ties(value, best)) {
                        (places[left as usize], places[right as usize], is_reached) = (1, 1, true);
                        winners.add_arc(element, left, right, meter)?;
                    }
                    Ok(())
                },
            )?;
            places[node as usize] =
                if is_reached { winners.end_node(meter)? } else { return Err(Fault::Impure) };
        }
        winners.shape.turn_over(&mut places, meter)?;
        meter.settle(winners.bytes());
        Ok(winners)
    }
}

/// The arcs of a forest that lie on some list, if any does.
pub fn trimmed<G: Forest>(forest: G, meter: &mut Meter<'_>) -> Fallible<Option<Packed<G::Element>>> {
    Solved::new(forest, feasible(), meter)?.map(|(solved, ())| solved.winners(meter)).transpose()
}
