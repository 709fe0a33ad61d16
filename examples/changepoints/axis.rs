//! An axis with round ticks and short, distinct labels at any scale.

/// Ticks at `multiple × 10^exponent` apart, the lowest of them `first` such steps from 0.
pub struct Axis {
    first: i64,
    multiple: i64,
    exponent: i32,
    /// The number of steps from the lowest tick to the highest.
    pub steps: usize,
}

impl Axis {
    pub fn covering(low: f64, high: f64) -> Self {
        let size = low.abs().max(high.abs());
        // Ticks must be much further apart than the rounding error of the values.
        let span = if low < high {
            (high - low).max(size * 1e-14)
        } else if size > 1e-290 {
            size / 10.0
        } else {
            1.0
        };
        let exponent = (span / 8.0).log10().floor() as i32;
        let multiple =
            [1, 2, 5].into_iter().find(|&multiple| scaled(multiple, exponent) * 8.0 >= span).unwrap_or(10);
        let step = scaled(multiple, exponent);
        let (first, last) = ((low / step - 0.1).floor() as i64, (high / step + 0.1).ceil() as i64);
        Self { first, multiple, exponent, steps: (last - first) as usize }
    }

    /// How many steps `value` is above the lowest tick.
    pub fn position(&self, value: f64) -> f64 {
        (value - self.value(0)) / scaled(self.multiple, self.exponent)
    }

    pub fn label(&self, tick: usize) -> String {
        let (value, size) = (self.value(tick), self.value(0).abs().max(self.value(self.steps).abs()));
        if value == 0.0 || (1e-3..1e9).contains(&size) { format!("{value}") } else { format!("{value:e}") }
    }

    fn value(&self, tick: usize) -> f64 {
        scaled((self.first + tick as i64) * self.multiple, self.exponent)
    }
}

/// Parsing rounds once, so the result prints as the digits that it was made from.
fn scaled(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().expect("digits and an exponent are a float")
}
