//! Sums over all the lists of a forest: `total` by the inside algorithm, `marginals` by the outside pass
//! that follows it, and `samples` by drawing arcs from the root down.

use super::forest::{Arc, Forest};
use super::inside::{Algebra, Inside};
use super::run::Run;
use crate::error::Error;
use crate::factor::{Chance, Factor};
use crate::fault::{Fallible, Fault};
use crate::marginals::{Marginals, Means};
use crate::meter::Meter;
use crate::optima::packed::spell;
use crate::semiring::Semiring;
use crate::sums::draw::Uniform;
use crate::sums::weighting::Saturated;
use crate::wide::Wide;
use std::hash::Hash;

/// The sum of the products of the factors. An overflow is an error only if it reaches the root.
struct Total<F>(F);

impl<X, T: Factor, F: Fn(X) -> T> Algebra<X> for Total<F> {
    type Value = Saturated<T::Sum>;

    fn one(&self) -> Self::Value {
        Saturated::one()
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Fallible<Self::Value> {
        self.0(element).into_sum().map(Some).map(Saturated)
    }

    #[inline(always)]
    fn times(&self, left: &Self::Value, right: &Self::Value) -> Fallible<Self::Value> {
        left.times(right).ok_or(Fault::Overflow)
    }

    #[inline(always)]
    fn plus(&self, left: Self::Value, right: Self::Value) -> Fallible<Self::Value> {
        left.plus(&right).ok_or(Fault::Overflow)
    }

    fn heap_bytes(value: &Self::Value) -> usize {
        value.0.as_ref().map_or(0, Semiring::__heap_bytes)
    }
}

/// The weight of some lists, unless they have none.
#[inline(always)]
fn positive(value: Option<Saturated<Wide>>) -> Option<Wide> {
    value?.0.filter(|weight| !weight.is_zero())
}

/// A forest whose lists have some weight, as a distribution over them.
struct Distribution<G, F> {
    forest: G,
    inside: Inside<Total<F>, Saturated<Wide>>,
    total: Wide,
}

impl<G: Forest, T: Chance, F: Fn(G::Element) -> T> Distribution<G, F> {
    fn new(forest: Option<G>, factor: F, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        let Some(mut forest) = forest else { return Ok(None) };
        let inside = Inside::sweep(&mut forest, Total(factor), meter)?;
        match positive(inside.of_root()) {
            Some(total) if !total.is_finite() => Err(Fault::Overflow),
            total => Ok(total.map(|total| Self { forest, inside, total })),
        }
    }

    /// Visits each arc that has some weight, with the chance that a list of the node takes it.
    #[inline(always)]
    fn each_arc(
        &mut self,
        node: u32,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Arc<G::Element>, f64, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let whole = positive(self.inside.values[node as usize].clone()).ok_or(Fault::Impure)?;
        self.forest.each_arc(node, meter, |element, left, right, meter| {
            let arc = Arc::new(element, left, right);
            let weight = positive(self.inside.of_arc(arc)?);
            weight.map_or(Ok(()), |weight| visit(arc, weight.share_of(whole), meter))
        })
    }
}

/// A run with the function of `weighted`.
#[must_use]
pub struct Weighted<'l, G, R, F>(Run<'l, G, R>, F);

impl<'l, X, G: Forest<Element = X>, R> Run<'l, G, R> {
    pub fn weighted<T, F: Fn(X) -> T>(self, factor: F) -> Weighted<'l, G, R, F> {
        Weighted(self, factor)
    }
}

impl<X: Copy, G: Forest<Element = X>, R, T, F: Fn(X) -> T> Weighted<'_, G, R, F> {
    pub fn total<Sum>(self) -> Result<Sum, Error>
    where
        T: Factor<Total = Sum>,
    {
        self.0.finish(|state, meter| {
            let inside =
                state.map(|(mut forest, _)| Inside::sweep(&mut forest, Total(self.1), meter)).transpose()?;
            let total = inside.and_then(|inside| inside.of_root()).unwrap_or_else(Saturated::zero);
            total.0.map(T::total).ok_or(Fault::Overflow)
        })
    }

    pub fn marginals(self) -> Result<Marginals<X>, Error>
    where
        T: Chance,
        X: Eq + Hash,
    {
        self.marginals_by(|(), element| element)
    }

    pub fn marginals_by<K: Eq + Hash>(self, key: impl Fn(&(), X) -> K) -> Result<Marginals<K>, Error>
    where
        T: Chance,
    {
        self.0.finish(|state, meter| {
            let Some(mut lists) = Distribution::new(state.map(|state| state.0), self.1, meter)? else {
                return Means::new().finish(f64::NEG_INFINITY, meter);
            };
            // How many times a list holds each node, on average.
            let (root, mut uses) = (lists.inside.root(), Vec::new());
            meter.pad(&mut uses, root as usize + 1, 0.0)?;
            uses[root as usize] = 1.0;
            let mut means = Means::new();
            for node in (1..=root).rev() {
                let of_node: f64 = uses[node as usize];
                if of_node == 0.0 {
                    continue;
                }
                lists.each_arc(node, meter, |Arc { element, left, right, .. }, chance, meter| {
                    uses[left as usize] += of_node * chance;
                    uses[right as usize] += of_node * chance;
                    element.map_or(Ok(()), |element| means.add(key(&(), element), of_node * chance, meter))
                })?;
            }
            means.finish(lists.total.ln(), meter)
        })
    }

    pub fn samples<Rng: Uniform + ?Sized>(self, k: usize, rng: &mut Rng) -> Result<Vec<Vec<X>>, Error>
    where
        T: Chance,
    {
        let (is_mirrored, mut samples) = (self.0.is_mirrored, Vec::new());
        self.0.finish(|state, meter| {
            let Some(mut lists) = Distribution::new(state.map(|state| state.0), self.1, meter)? else {
                return Ok(samples);
            };
            meter.reserve(&mut samples, k)?;
            for _ in 0..k {
                samples.push(spell((lists.inside.root(), ()), is_mirrored, meter, |(node, ()), meter| {
                    // Whatever rounding leaves over goes to the last arc.
                    let (mut rest, mut chosen) = (rng.uniform(), None);
                    lists.each_arc(node, meter, |arc, chance, _| {
                        if rest >= 0.0 {
                            (rest, chosen) = (rest - chance, Some(arc));
                        }
                        Ok(())
                    })?;
                    let Arc { element, left, right, .. } = chosen.ok_or(Fault::Impure)?;
                    Ok((element, [(left, ()), (right, ())]))
                })?);
                meter.spend(1)?;
            }
            Ok(samples)
        })
    }
}
