//! One input, our spec, and the programs that it is compared with.

use optlist::{Error, Limits, Optima, Stats};
use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;

thread_local!(static LIMITS: RefCell<Option<Limits<'static>>> = const { RefCell::new(None) });

/// The limits that [`with_limits`] has set, if any.
pub fn set_limits() -> Option<Limits<'static>> {
    LIMITS.with_borrow(Clone::clone)
}

pub fn limits() -> Limits<'static> {
    set_limits().unwrap_or_default()
}

#[allow(dead_code, reason = "criterion's benchmark sets none")]
pub fn with_limits<T>(limits: Limits<'static>, work: impl FnOnce() -> T) -> T {
    LIMITS.set(Some(limits));
    (work(), LIMITS.take()).0
}

/// The optimal score, or NaN after an error, and what found it.
pub type Answer = (f64, Option<Stats>);

/// Gives the optimal score, or `None` if it gave up.
pub type Rival = (&'static str, Box<dyn Fn() -> Option<f64>>);

pub type Program<I, S> = (&'static str, fn(&I) -> S);

pub struct Contest {
    pub name: String,
    pub ours: Box<dyn Fn() -> Answer>,
    /// The fastest of these is the baseline.
    pub rivals: Vec<Rival>,
}

pub trait Real: Copy {
    fn real(self) -> f64;
}

macro_rules! reals {
    ($($number:ty)*) => {$(
        impl Real for $number {
            fn real(self) -> f64 {
                self as f64
            }
        }
    )*};
}

reals!(i32 i64 u32 u64 usize f32 f64);

/// Builds the first optimal list, as a user would.
pub fn answer<X: Copy, S: Real>(result: Result<Optima<X, S>, Error>) -> Answer {
    let Ok(best) = result else { return (f64::NAN, None) };
    black_box(best.first());
    (best.score().expect("some list passes").real(), Some(best.stats()))
}

pub fn contest<I: 'static, S: Real + 'static>(
    name: &str,
    input: I,
    ours: fn(&I) -> Answer,
    rival: Program<I, S>,
) -> Contest {
    let input = Rc::new(input);
    let same_input = Rc::clone(&input);
    Contest {
        name: name.to_owned(),
        ours: Box::new(move || ours(black_box(&input))),
        rivals: vec![(rival.0, Box::new(move || Some(rival.1(black_box(&same_input)).real())))],
    }
}
