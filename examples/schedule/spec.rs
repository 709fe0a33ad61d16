//! Each day a machine runs (`Left`) or reboots (`Right`). Which plan gets the most work done?

use optlist::{Error, Left, Mark, Optima, Right, optimize};

pub type Plans<'a> = Optima<Mark<&'a i64>, i64>;

pub fn slowing_by_day(loads: &[i64]) -> Result<Plans<'_>, Error> {
    optimize!(leftToRight(maxByAccumSum(age, 0, marking(loads))))
}

pub fn slowing_by_work(loads: &[i64]) -> Result<Plans<'_>, Error> {
    optimize!(leftToRight(maxByAccumSum(wear, 0, marking(loads))))
}

pub fn rebooting_weekly(loads: &[i64]) -> Result<Plans<'_>, Error> {
    optimize!(leftToRight(maxByAccumSum(age, 0, always(<7, days_running, 0, marking(loads)))))
}

const FULL_SPEED: i64 = 10_000;

/// Tomorrow's speed and today's work, when speed falls by a tenth a day.
pub fn age(speed: i64, day: Mark<&i64>) -> (i64, i64) {
    match day {
        Left(&load) => (speed * 9 / 10, load.min(speed)),
        Right(_) => (FULL_SPEED, 0),
    }
}

/// Tomorrow's speed and today's work, when speed falls by a tenth of the work.
pub fn wear(speed: i64, day: Mark<&i64>) -> (i64, i64) {
    match day {
        Left(&load) => (speed - load.min(speed) / 10, load.min(speed)),
        Right(_) => (FULL_SPEED, 0),
    }
}

fn days_running(day: Mark<&i64>, days: u32) -> u32 {
    match day {
        Left(_) => days + 1,
        Right(_) => 0,
    }
}
