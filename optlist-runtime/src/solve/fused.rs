//! A stage with all that any table asks of it.

use crate::stage::Stage;
use crate::stage::base::Base;
use crate::stage::every::Every;
use crate::stage::filter::Filter;
use crate::stage::for_each::ForEach;
use crate::stage::objective::Objective;
use crate::stage::placing::{Bits, Placing};
use crate::stage::promises::Promises;
use crate::stage::sums::Sums;
use crate::table::numbered::ordinal::Ordinals;

pub trait Fused<X>: Stage<X> + Sums<X> + Ordinals<X> + Promises<X> {
    /// Makes float objectives prefer what they shunned, or undoes that.
    fn negate_floats(&mut self);
}

impl<X, R: Copy> Fused<X> for Base<R> {
    fn negate_floats(&mut self) {}
}

impl<X, Inner: Fused<X>, F, P, V, const EVERY_TAIL: bool> Fused<X> for Filter<Inner, F, P, V, EVERY_TAIL>
where
    Self: Sums<X> + Ordinals<X> + Promises<X>,
{
    fn negate_floats(&mut self) {
        self.inner.negate_floats();
    }
}

impl<X, Inner: Fused<X>, S, F, V, const MAX: bool> Fused<X> for Objective<Inner, S, F, V, MAX>
where
    Self: Sums<X> + Ordinals<X> + Promises<X>,
{
    fn negate_floats(&mut self) {
        self.negated = !self.negated;
        self.inner.negate_floats();
    }
}

impl<X, Inner: Fused<X>, P> Fused<X> for Every<Inner, P>
where
    Self: Sums<X> + Ordinals<X> + Promises<X>,
{
    fn negate_floats(&mut self) {
        self.inner.negate_floats();
    }
}

impl<X, Inner: Fused<X>, K, W, F, P, const EVERY_TAIL: bool> Fused<X>
    for ForEach<Inner, K, W, F, P, EVERY_TAIL>
where
    Self: Sums<X> + Promises<X>,
{
    fn negate_floats(&mut self) {
        self.inner.negate_floats();
    }
}

/// It lives for one solving, and the stage that it borrows is negated between those.
impl<X: Copy, St: Fused<X>, B: Bits> Fused<u32> for Placing<'_, X, St, B> {
    fn negate_floats(&mut self) {}
}
