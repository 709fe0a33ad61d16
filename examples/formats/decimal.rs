//! Decimal numbers as scaled integers, so that their sums and ties are exact.

use crate::error::{Error, quoted};
use crate::text::Span;
use std::fmt;
use std::str::FromStr;

/// The number `units / 10^places`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// The digits, without the point.
    pub units: i128,
    /// How many digits follow the point.
    pub places: u32,
}

const MOST_PLACES: u32 = i128::MAX.ilog10();

impl Decimal {
    fn parse(span: Span<'_>) -> Result<Self, Error> {
        float(span)?;
        Self::from_float_text(&with_ascii_minus(span)).ok_or_else(|| {
            span.error(format_args!("{} has too many digits to hold exactly", quoted(span.text)))
        })
    }

    /// The number in units of a decimal place that is no coarser than its own.
    pub(crate) fn at_places(self, places: u32) -> Option<i128> {
        shifted(self.units, places.checked_sub(self.places)?)
    }

    fn from_float_text(text: &str) -> Option<Self> {
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let fraction = fraction.trim_end_matches('0');
        let whole =
            if whole.ends_with(|c: char| c.is_ascii_digit()) { whole.into() } else { format!("{whole}0") };
        // Every number read can be negated.
        let units: i128 = format!("{whole}{fraction}").parse().ok().filter(|&units| units != i128::MIN)?;
        let places = i32::try_from(fraction.len()).ok()?.checked_sub(exponent.parse().ok()?)?;
        match u32::try_from(places) {
            Ok(places) => (places <= MOST_PLACES).then_some(Self { units, places }),
            Err(_) => Some(Self { units: shifted(units, places.unsigned_abs())?, places: 0 }),
        }
    }
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(Span { line: 0, text }).map_err(|_| "expected a number such as 12.5, of up to 38 digits")
    }
}

fn shifted(units: i128, places: u32) -> Option<i128> {
    units.checked_mul(10_i128.checked_pow(places)?)
}

fn with_ascii_minus(span: Span<'_>) -> String {
    span.text.replace('\u{2212}', "-")
}

pub(crate) fn float(span: Span<'_>) -> Result<f64, Error> {
    match with_ascii_minus(span).parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(_) => Err(span.expected("a finite number")),
        Err(_) => Err(span.expected("a number")),
    }
}

/// The numbers as integers in one unit, and the decimal places of that unit.
pub(crate) fn scaled<T: TryFrom<i128>>(spans: &[Span<'_>]) -> Result<(Vec<T>, u32), Error> {
    let numbers = spans.iter().copied().map(Decimal::parse).collect::<Result<Vec<_>, _>>()?;
    let finest = numbers.iter().zip(spans).map(|(number, span)| (number.places, span.line)).max();
    let (places, finest_line) = finest.unwrap_or_default();
    let too_large = |span: &Span<'_>| {
        let (number, bits) = (quoted(span.text), size_of::<T>() * 8);
        span.error(match places {
            0 => format!("{number} overflows {bits} bits"),
            _ => {
                format!("{number} overflows {bits} bits at the {places} decimal places of line {finest_line}")
            }
        })
    };
    let integers = numbers.iter().zip(spans).map(|(number, span)| {
        let units = number.at_places(places);
        units.and_then(|units| units.try_into().ok()).ok_or_else(|| too_large(span))
    });
    Ok((integers.collect::<Result<_, _>>()?, places))
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let digits = format!("{:01$}", self.units.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let point = if fraction.is_empty() { "" } else { "." };
        f.pad_integral(self.units >= 0, "", &format!("{whole}{point}{fraction}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;
    use crate::text::lines;

    fn parse(text: &str) -> Result<(Vec<i64>, u32), Error> {
        scaled(&lines(text).collect::<Vec<_>>())
    }

    #[test]
    fn every_spelling_is_scaled_exactly() {
        let expected = vec![10, -50, 700, 150_000, 25, -300, 0, 200];
        assert_eq!(parse("0.1000\n-.5\n+7.\n1.5E+3\n25e-2\n\u{2212}3\n.0\n2"), Ok((expected, 2)));
        assert_eq!(parse("9007199254740993"), Ok((vec![9_007_199_254_740_993], 0)));
    }

    #[test]
    fn junk_and_overflow_name_their_line() {
        assert_refuses(
            parse,
            &[
                ("1\n.", "line 2: expected a number"),
                ("1,5", "line 1: expected a number"),
                ("NaN", "line 1: expected a finite number"),
                ("1e-99999999999", "line 1: \"1e-99999999999\" has too many digits"),
                ("1e40", "line 1: \"1e40\" has too many digits"),
                ("1e19", "line 1: \"1e19\" overflows 64 bits"),
                ("1e18\n0.5", "line 1: \"1e18\" overflows 64 bits at the 1 decimal places of line 2"),
            ],
        );
    }

    #[test]
    fn it_prints_with_its_places() {
        let [small, whole] = [2, 0].map(|places| Decimal { units: -5, places });
        assert_eq!(format!("{small}|{whole:4}"), "-0.05|  -5");
    }
}
