//! Shor's r-algorithm: subgradient steps, in a space that shrinks across each ridge that the search crosses.

use crate::fault::Fallible;
use crate::meter::Meter;

const DILATION: f64 = 3.0;

/// Sees a point, and writes the slopes of a convex function there. It gives false to end the search.
pub type Oracle<'o> = &'o mut dyn FnMut(&[f64], &mut [f64], &mut Meter<'_>) -> Fallible<bool>;

/// Goes down from zero, by steps that are at first about as long as the `scales`, until they promise less than
/// `precision`. It may pass the lowest point, so the oracle keeps that.
pub fn descend(
    scales: &[f64],
    (tries, precision): (u64, f64),
    oracle: Oracle<'_>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut space, mut step) = (Space::new(scales, meter)?, 1.0);
    let [mut point, mut slopes, mut next] = [(); 3].map(|()| vec![0.0; scales.len()]);
    let (mut steps, mut turns, mut dull_turns) = (0, 0, 0);
    for _ in 0..tries {
        if !oracle(&point, &mut next, meter)? {
            break;
        }
        if dot(&space.steepest, &next) <= 0.0 {
            if turns > 0 {
                slopes.iter_mut().zip(&next).for_each(|(slope, next)| *slope -= next);
                space.dilate(&slopes);
            }
            slopes.copy_from_slice(&next);
            step *= if steps == 1 { 0.9 } else { 1.0 };
            let Some(slope) = space.face(&slopes) else { break };
            dull_turns = if step * slope < precision { dull_turns + 1 } else { 0 };
            if dull_turns > slopes.len().min(8) / 2 {
                break;
            }
            (steps, turns) = (0, turns + 1);
        } else if steps > 2 || turns == 1 {
            step *= if turns == 1 { 2.0 } else { 1.5 };
        }
        steps += 1;
        point.iter_mut().zip(&space.steepest).for_each(|(own, rise)| *own -= step * rise);
    }
    meter.free(space.axes);
    Ok(())
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

struct Space {
    /// Each axis is a vector of multipliers.
    axes: Vec<f64>,
    /// The steepest direction, as a unit vector along the axes and as multipliers.
    along: Vec<f64>,
    steepest: Vec<f64>,
}

impl Space {
    fn new(scales: &[f64], meter: &mut Meter<'_>) -> Fallible<Self> {
        let (len, mut axes) = (scales.len(), Vec::new());
        meter.pad(&mut axes, len * len, 0.0)?;
        axes.iter_mut().step_by(len + 1).zip(scales).for_each(|(own, &scale)| *own = scale);
        Ok(Self { axes, along: vec![0.0; len], steepest: vec![0.0; len] })
    }

    /// Finds the steepest direction, and gives the slope along it unless that is level.
    fn face(&mut self, slopes: &[f64]) -> Option<f64> {
        let axes = self.axes.chunks(self.along.len().max(1));
        self.along.iter_mut().zip(axes.clone()).for_each(|(part, axis)| *part = dot(axis, slopes));
        let slope = Some(dot(&self.along, &self.along).sqrt()).filter(|slope| slope.is_normal())?;
        self.steepest.fill(0.0);
        for (part, axis) in self.along.iter_mut().zip(axes) {
            *part /= slope;
            self.steepest.iter_mut().zip(axis).for_each(|(multiplier, own)| *multiplier += *part * own);
        }
        Some(slope)
    }

    /// Shortens the steps across a ridge, given how the slopes change there.
    fn dilate(&mut self, change: &[f64]) {
        if self.face(change).is_some() {
            for (axis, part) in self.axes.chunks_mut(self.along.len()).zip(&self.along) {
                let shrink = (1.0 - 1.0 / DILATION) * part;
                axis.iter_mut().zip(&self.steepest).for_each(|(own, across)| *own -= shrink * across);
            }
        }
    }
}
