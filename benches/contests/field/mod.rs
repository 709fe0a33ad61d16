//! Problems as a new user would first write them, each beside the plain program that a careful programmer
//! would write. The data is synthetic.

/// The score of a result, once its first list has been built.
macro_rules! built {
    ($best:expr) => {{
        let best = $best;
        std::hint::black_box(best.first());
        best.score().expect("there is a list") as f64
    }};
}

macro_rules! race {
    ($name:expr, $problem:ident::$spec:ident) => {
        contest(
            $name,
            $problem::input(&mut Rng(1)),
            |input| ($problem::$spec(input).unwrap_or(f64::NAN), None),
            ("by hand", |input| $problem::by_hand(input)),
        )
    };
}

macro_rules! first_written {
    ($($problem:ident)*) => { vec![$(race!(stringify!($problem), $problem::spec)),*] };
}

pub mod advice;
mod bitrate;
mod commitment;
mod ctc;
mod elevator;
mod ev;
mod gps;
pub mod joins;
mod lz;
mod nonogram;
mod qr;
pub mod queries;
mod rota;
mod seam;
mod spelling;
mod stocks;
mod stretch;
mod tokens;

use super::contest::{Contest, contest, set_limits};

/// Four of them are written as the guide advises.
pub fn contests() -> Vec<Contest> {
    let mut contests =
        first_written!(bitrate ev gps joins lz nonogram qr rota spelling stocks stretch tokens);
    contests.extend([
        race!("commitment, by trellis", commitment::by_trellis),
        race!("ctc, by trellis", ctc::by_trellis),
        race!("elevator, promised", elevator::promised),
        race!("seam, by trellis", seam::by_trellis),
    ]);
    contests
}

/// Those four as they were first written.
pub fn first_drafts() -> Vec<Contest> {
    first_written!(commitment ctc elevator seam)
}

/// SplitMix64.
pub struct Rng(pub u64);

impl Rng {
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    pub fn below(&mut self, n: usize) -> usize {
        (self.word() % n as u64) as usize
    }

    /// Uniform in `lo..=hi`.
    pub fn int(&mut self, lo: i64, hi: i64) -> i64 {
        lo + self.below((hi - lo + 1) as usize) as i64
    }

    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1_u64 << 53) as f64
    }
}

pub fn limits() -> optlist::Limits<'static> {
    set_limits().unwrap_or_else(|| optlist::Limits::new().time(std::time::Duration::from_secs(20)))
}
