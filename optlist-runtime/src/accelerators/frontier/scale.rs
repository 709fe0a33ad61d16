//! Float values as whole numbers, which the frontier needs.

/// A power of two, so fine that all the values together nearly fill a float's digits.
#[derive(Clone, Copy)]
pub struct Scale {
    size: f64,
    /// Whether each value so far is a whole number of fixed-point units. Then no sum of them is rounded.
    pub is_exact: bool,
}

impl Scale {
    /// `magnitude` is all the values together, ignoring signs. `None` unless it is far from the ends of
    /// the floats' range.
    pub fn new(magnitude: f64, digits: u32) -> Option<Self> {
        const EXPONENT: u64 = 0x7ff << 52;
        let size = f64::from_bits(magnitude.to_bits() & EXPONENT) / (1_u64 << (digits - 2)) as f64;
        (1e-30..1e30).contains(&magnitude).then_some(Self { size, is_exact: true })
    }

    #[inline]
    pub fn count(&mut self, value: f64) -> i64 {
        let units = (value / self.size) as i64;
        self.is_exact &= self.value(units) == value;
        units
    }

    #[inline]
    pub fn value(self, units: i64) -> f64 {
        units as f64 * self.size
    }

    /// A list that leads by this many fixed-point units leads in floats too. At each layer, each of two lists loses
    /// less than a unit by being counted, and less than another by rounding.
    pub fn safe_lead(layers: usize) -> i64 {
        4 * layers as i64 + 1
    }
}
