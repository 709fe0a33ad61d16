//! The space of Shor's r-algorithm, which shrinks across each ridge that the search crosses.

use crate::fault::Fallible;
use crate::meter::Meter;

const DILATION: f64 = 3.0;

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

pub struct Space {
    /// Each axis is a vector of multipliers.
    axes: Vec<f64>,
    /// The steepest direction, as a unit vector along the axes and as multipliers.
    along: Vec<f64>,
    pub steepest: Vec<f64>,
}

impl Space {
    pub fn new(scales: &[f64], meter: &mut Meter<'_>) -> Fallible<Self> {
        let (len, mut axes) = (scales.len(), Vec::new());
        meter.pad(&mut axes, len * len, 0.0)?;
        axes.iter_mut().step_by(len + 1).zip(scales).for_each(|(own, &scale)| *own = scale);
        Ok(Self { axes, along: vec![0.0; len], steepest: vec![0.0; len] })
    }

    /// Finds the steepest direction, and gives the slope along it unless that is level.
    pub fn face(&mut self, slopes: &[f64]) -> Option<f64> {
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
    pub fn dilate(&mut self, change: &[f64]) {
        if self.face(change).is_some() {
            for (axis, part) in self.axes.chunks_mut(self.along.len()).zip(&self.along) {
                let shrink = (1.0 - 1.0 / DILATION) * part;
                axis.iter_mut().zip(&self.steepest).for_each(|(own, across)| *own -= shrink * across);
            }
        }
    }

    pub fn free(self, meter: &mut Meter<'_>) {
        meter.free(self.axes);
    }
}
