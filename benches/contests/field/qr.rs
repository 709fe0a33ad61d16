//! The cheapest numeric, alphanumeric and byte segments for a QR code of 3,000 characters, in bits.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// In sixths of a bit.
const HEADER: [u32; 3] = [18 * 6, 17 * 6, 20 * 6];
const PER_CHAR: [u32; 3] = [20, 33, 48];

pub fn input(rng: &mut Rng) -> Vec<u8> {
    let (pools, mut text): ([&[u8]; 3], _) =
        ([b"0123456789", b"ABCDEFGHIJKLMNOP./:-", b"abcdefghijklmnop?&="], vec![]);
    while text.len() < 3000 {
        let pool = pools[rng.below(3)];
        (0..rng.int(1, 25)).for_each(|_| text.push(pool[rng.below(pool.len())]));
    }
    text
}

/// The state is the mode, and the place within its group of 3 digits or 2 characters.
#[inline]
pub fn step((last, k): (usize, u8), (_, mode): (u8, usize)) -> ((usize, u8), u32) {
    let (header, k) = if last == mode { (0, k) } else { (HEADER[mode] / 6, 0) };
    match mode {
        0 => ((0, (k + 1) % 3), header + if k == 0 { 4 } else { 3 }),
        1 => ((1, (k + 1) % 2), header + if k == 0 { 6 } else { 5 }),
        _ => ((2, 0), header + 8),
    }
}

pub fn spec(text: &[u8]) -> Result<f64, Error> {
    Ok(built!(optimize!(
        leftToRight(minByAccumSum(
            step,
            (3, 0),
            every(|(c, mode)| fits(c, mode), labelling(text.iter().copied(), 0..3))
        )),
        limits()
    )?))
}

pub fn by_hand(text: &[u8]) -> f64 {
    black_box(solve(text)).0.into()
}

pub fn fits(c: u8, mode: usize) -> bool {
    match mode {
        0 => c.is_ascii_digit(),
        1 => {
            matches!(c, b'0'..=b'9' | b'A'..=b'Z' | b' ' | b'$' | b'%' | b'*' | b'+' | b'-' | b'.' | b'/' | b':')
        }
        _ => true,
    }
}

fn solve(text: &[u8]) -> (u32, Vec<usize>) {
    const INF: u32 = u32::MAX / 2;
    let mut from = vec![[0u8; 3]; text.len()];
    let mut cost = HEADER;
    for (i, &c) in text.iter().enumerate() {
        let best = (0..3).min_by_key(|&m| cost[m]).unwrap();
        let closed = cost[best].div_ceil(6) * 6;
        for m in 0..3 {
            let switch = closed + HEADER[m];
            from[i][m] = if cost[m] <= switch { m } else { best } as u8;
            cost[m] = if fits(c, m) { cost[m].min(switch) + PER_CHAR[m] } else { INF };
        }
    }
    let mut m = (0..3).min_by_key(|&m| cost[m]).unwrap();
    let bits = cost[m].div_ceil(6);
    let mut modes = vec![0; text.len()];
    for i in (0..text.len()).rev() {
        modes[i] = m;
        m = from[i][m] as usize;
    }
    (bits, modes)
}
