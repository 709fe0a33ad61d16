//! Adds a ratio to a chain, by Dinkelbach's iteration: each sweep finds the best sum of `f(x) - level * g(x)`,
//! and its winner's ratio is the next level. Once that stops improving, the winners are the optima.

use super::forest::Forest;
use super::inside::{Algebra, Inside, Selective, Solved};
use super::product::Limited;
use super::run::Run;
use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use crate::primitive::change_float;
use crate::ratio::{Fraction, Sum, Term};
use crate::run::refused::{Refused, or_refused};
use crate::stage::predicate::AtLeast;
use crate::weight::{Exact, Summand, Weight};
use std::cmp::Ordering;
use std::marker::PhantomData;
use std::rc::Rc;

/// A ratio that has its two functions, whose results are `W`.
#[must_use]
pub struct Dividing<'l, G, R, W, F, H>(Run<'l, G, R>, F, H, PhantomData<W>);

or_refused!(Dividing<'l, G, R, W, F, H>);

impl Refused {
    pub fn dinkelbach<Unknown>(&self, _: Ordering) -> Unknown {
        self.candidates()
    }
}

impl<'l, X, G: Forest<Element = X>, R> Run<'l, G, R> {
    pub fn ratio<A, B, W, F, H>(self, above: F, below: H) -> Dividing<'l, G, R, W, F, H>
    where
        F: Fn(X) -> A,
        H: Fn(X) -> B,
        A: Summand<W>,
        B: Summand<W>,
        W: Term,
    {
        Dividing(self, above, below, PhantomData)
    }
}

impl<'l, X: Copy, G: Forest<Element = X>, R, A, B, W, F, H> Dividing<'l, G, R, W, F, H>
where
    F: Fn(X) -> A,
    H: Fn(X) -> B,
    A: Summand<W>,
    B: Summand<W>,
    W: Term,
{
    /// Compiles only if a stage may go outside the ratio.
    pub fn exact(self) -> Self
    where
        W: Exact,
    {
        self
    }

    pub fn dinkelbach(
        self,
        better: Ordering,
    ) -> Run<'l, Solved<impl Forest<Element = X>, impl Selective<X>>, (R, f64)> {
        let Self(run, above, below, _) = self;
        let terms =
            Rc::new(move |element| Fraction::of_terms(above(element).weight(), below(element).weight()));
        let algebra =
            Excess { terms: Rc::clone(&terms), level: Fraction::ZERO, better, needs_equal_terms: false };
        // A list has a ratio if some `g(x)` in it is above 0. A bad term is left for the sweep to report.
        let divides = move |element| u8::from(!terms(element).is_ok_and(|terms| terms.below == W::Sum::ZERO));
        run.then(|forest, report, meter| {
            let forest = Limited::new(forest, divides, AtLeast(1), meter)?;
            let Some((mut solved, first)) = Solved::new(forest, algebra, meter)? else { return Ok(None) };
            let ratio = iterate(&mut solved, first, meter)?;
            Ok(Some((solved, (report, ratio))))
        })
    }
}

/// Leaves the forest solved at the best ratio, and gives that.
fn iterate<G: Forest, N: Sum, F: Fn(G::Element) -> Fallible<Fraction<N>>>(
    Solved { forest, inside }: &mut Solved<G, Excess<F, N>>,
    mut best: Sums<N>,
    meter: &mut Meter<'_>,
) -> Fallible<f64> {
    let (better, mut found_at) = (inside.algebra.better, inside.algebra.level);
    let mut sweep = |level: Fraction<N>, needs_equal_terms: bool| {
        meter.free(std::mem::take(&mut inside.values));
        let algebra = Excess { terms: Rc::clone(&inside.algebra.terms), level, better, needs_equal_terms };
        *inside = Inside::sweep(forest, algebra, meter)?;
        inside.of_root().ok_or(Fault::Impure)
    };
    while best.terms.to_f64().is_finite() {
        // Rounding must not make the winner seem to gain, which would hide a better list with a tiny `g`.
        let (mut level, margin) = (N::reduced(best.terms), best.rounding() * f64::from(better as i8));
        let below = level.below.to_f64();
        change_float(&mut level.above, |above| above + margin * below);
        let rival = sweep(level, false)?;
        if N::compare(rival.terms, best.terms)? != better {
            break;
        }
        (best, found_at) = (rival, level);
    }
    let ratio = best.terms.to_f64();
    if !N::IS_EXACT {
        // For the same reason, a worse list with a tiny `g` may win at the best level.
        let winner = ratio.is_finite().then(|| sweep(N::reduced(best.terms), false)).transpose()?;
        if !winner.is_some_and(|winner| {
            (winner.terms.to_f64() - ratio).abs() <= winner.rounding() + best.rounding()
        }) {
            sweep(found_at, true)?;
        }
    }
    Ok(ratio)
}

/// Those of one best list.
#[derive(Clone, Copy)]
struct Sums<N> {
    excess: N,
    terms: Fraction<N>,
    /// The sum of the sizes of `f(x)`.
    size: f64,
}

impl<N: Sum> Sums<N> {
    /// About how far rounding may have moved the ratio.
    fn rounding(self) -> f64 {
        Some(32.0 * f64::EPSILON * self.size / self.terms.below.to_f64())
            .filter(|error| error.is_finite())
            .unwrap_or(0.0)
    }
}

struct Excess<F, N> {
    terms: Rc<F>,
    level: Fraction<N>,
    better: Ordering,
    /// Below the best level, lists with one excess may differ in their ratios.
    needs_equal_terms: bool,
}

impl<X, N: Sum, F: Fn(X) -> Fallible<Fraction<N>>> Algebra<X> for Excess<F, N> {
    type Value = Sums<N>;

    fn one(&self) -> Sums<N> {
        Sums { excess: N::ZERO, terms: Fraction { above: N::ZERO, below: N::ZERO }, size: 0.0 }
    }

    fn weigh(&self, element: X) -> Fallible<Sums<N>> {
        let terms = (self.terms)(element)?;
        let size = if N::IS_EXACT { 0.0 } else { terms.above.to_f64().abs() };
        Ok(Sums { excess: N::excess(terms, self.level).ok_or(Fault::Overflow)?, terms, size })
    }

    fn times(&self, left: &Sums<N>, right: &Sums<N>) -> Fallible<Sums<N>> {
        let excess = left.excess.checked_add(right.excess).ok_or(Fault::Overflow)?;
        excess.partial_cmp(&excess).ok_or(Fault::NotANumber)?;
        let terms = Fraction::of_list([Ok(left.terms), Ok(right.terms)].into_iter())?;
        Ok(Sums { excess, terms, size: left.size + right.size })
    }

    fn plus(&self, left: Sums<N>, right: Sums<N>) -> Fallible<Sums<N>> {
        Ok(if right.excess.partial_cmp(&left.excess) == Some(self.better) { right } else { left })
    }
}

impl<X, N: Sum, F: Fn(X) -> Fallible<Fraction<N>>> Selective<X> for Excess<F, N> {
    fn ties(&self, value: Sums<N>, best: Sums<N>) -> bool {
        value.excess == best.excess && (!self.needs_equal_terms || value.terms.below == best.terms.below)
    }
}
