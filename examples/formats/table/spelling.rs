//! One number as a spreadsheet shows it: `1,234.5`, `1.234,5`, `(12)`, `$3`, `4 %`.

use std::str::FromStr;

const SPACES: [char; 4] = [' ', '\u{A0}', '\u{202F}', '\u{2009}'];
const UNITS: [char; 10] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺', '￥', '%'];
const MINUSES: [char; 2] = ['-', '\u{2212}'];

/// What stands before the decimals. The other mark may group the thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl FromStr for Mark {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("expected point or comma"),
        }
    }
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    /// The number as Rust would write it, if `text` is one with this decimal mark.
    pub fn plain(self, text: &str) -> Option<String> {
        if self == Self::Point && is_plain(text) {
            return Some(text.into());
        }
        let (is_negative, size) = without_sign_and_unit(text);
        let (digits, exponent) = size.split_at(size.find(['e', 'E']).unwrap_or(size.len()));
        let mark = if self == Self::Point { '.' } else { ',' };
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        if !is_digits(fraction) || !(is_digits(whole) || is_grouped(whole)) {
            return None;
        }
        let mut plain = String::from(if is_negative { "-" } else { "" });
        plain.extend(whole.chars().filter(char::is_ascii_digit));
        plain.extend([if fraction.is_empty() { "" } else { "." }, fraction, exponent]);
        plain.parse::<f64>().is_ok().then_some(plain)
    }
}

/// Most numbers are, so this is tried first.
pub(super) fn is_plain(text: &str) -> bool {
    text.parse().is_ok_and(f64::is_finite)
}

pub(super) fn is_number(text: &str) -> bool {
    is_plain(text) || Mark::Point.plain(text).is_some() || Mark::Comma.plain(text).is_some()
}

/// The currency or percent sign of a number.
pub(super) fn unit(text: &str) -> Option<char> {
    text.chars().find(|c| UNITS.contains(c))
}

fn without_unit(text: &str) -> &str {
    text.strip_prefix(UNITS).or(text.strip_suffix(UNITS)).unwrap_or(text).trim_matches(SPACES)
}

/// The unit may stand on either side of the sign, as in `-$3` and `$-3`.
fn without_sign_and_unit(text: &str) -> (bool, &str) {
    let signed = without_unit(text);
    let bracketed = signed.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or(signed.strip_prefix(MINUSES)).or(signed.strip_suffix(MINUSES));
    let size = negative.or(signed.strip_prefix('+')).unwrap_or(signed);
    (negative.is_some(), if signed.len() == text.len() { without_unit(size) } else { size })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// In threes, or in India's twos before a last three.
fn is_grouped(whole: &str) -> bool {
    let is_mark = |c: &char| SPACES.contains(c) || ".,'\u{2019}".contains(*c);
    let Some(mark) = whole.chars().find(is_mark) else { return false };
    let groups: Vec<&str> = whole.split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let fits =
        |size: usize| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    groups.iter().copied().all(is_digits)
        && !first.starts_with('0')
        && last.len() == 3
        && (fits(3) || mark == ',' && fits(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value_under_each_mark() {
        for (text, with_point, with_comma) in [
            ("1,234", Some("1234"), Some("1.234")),
            ("0,234", None, Some("0.234")),
            ("1,234.5", Some("1234.5"), None),
            ("-1.234.567,5", None, Some("-1234567.5")),
            ("12,34,567", Some("1234567"), None),
            ("1\u{A0}234,5 €", None, Some("1234.5")),
            ("1'234.5", Some("1234.5"), None),
            ("1,5E-03", None, Some("1.5E-03")),
            ("($12)", Some("-12"), Some("-12")),
            ("-$.5", Some("-.5"), None),
            ("7-", Some("-7"), Some("-7")),
        ] {
            let found = [Mark::Point, Mark::Comma].map(|mark| mark.plain(text));
            assert_eq!(found.each_ref().map(Option::as_deref), [with_point, with_comma], "{text}");
        }
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in
            ["", "-", ".", "e5", "1e", "--1", "(-1)", "1,2,3", "1 23", "31.01.2024", "$3%", "inf", "2 kg"]
        {
            assert!(!is_number(text), "{text}");
        }
    }
}
