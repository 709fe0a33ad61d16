//! A year's rota of off, early, late and night: at most 5 days in a row, exactly 220 shifts, at most 40 nights.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub const OFF: usize = 0;
pub const NIGHT: usize = 3;

pub fn input(rng: &mut Rng) -> Vec<[i32; 4]> {
    (0..364).map(|_| std::array::from_fn(|_| rng.int(0, 100) as i32)).collect()
}

pub fn spec(costs: &[[i32; 4]]) -> Result<f64, Error> {
    Ok(built!(optimize!(leftToRight(minByMapSum(|(day, kind)| day[kind],
        always(|&(_, ok)| ok, |(_, now), (last, _)| (now, may_follow(last, now)), (OFF, true),
        always(<= 5, |(_, now), run| if now == OFF { 0 } else { run + 1 }, 0,
        constraint(== 220, sumOf(|(_, kind)| u32::from(kind != OFF)),
        always(<= 40, sumOf(|(_, kind)| u32::from(kind == NIGHT)),
        labelling(costs, 0..4_usize))))))), limits())?))
}

pub fn by_hand(costs: &[[i32; 4]]) -> f64 {
    black_box(solve(costs)).0.into()
}

/// Forward rotation only: no early after a late, and only a night or a rest after a night.
pub fn may_follow(last: usize, now: usize) -> bool {
    now == OFF || now >= last
}

fn solve(costs: &[[i32; 4]]) -> (i32, Vec<usize>) {
    const INF: i32 = i32::MAX / 2;
    const N: usize = 41;
    const PLANE: usize = 221 * N;
    // State 0 is off; otherwise 1 + (kind - 1) * 5 + (run - 1).
    let split = |s: usize| if s == 0 { (OFF, 0) } else { (1 + (s - 1) / 5, 1 + (s - 1) % 5) };
    let (mut cur, mut next) = (vec![INF; 16 * PLANE], vec![INF; 16 * PLANE]);
    let mut back = vec![0u8; costs.len() * 16 * PLANE];
    cur[0] = 0;
    for (day, back) in back.chunks_mut(16 * PLANE).enumerate() {
        next.fill(INF);
        for s in 0..16 {
            let (last, run) = split(s);
            for now in (0..4).filter(|&now| may_follow(last, now) && (now == OFF || run < 5)) {
                let (dw, dn, cost) = (usize::from(now != OFF), usize::from(now == NIGHT), costs[day][now]);
                let to = if now == OFF { 0 } else { 1 + (now - 1) * 5 + run };
                for w in 220usize.saturating_sub(costs.len() - day)..=day.min(220 - dw) {
                    let (src, dst) = (s * PLANE + w * N, to * PLANE + (w + dw) * N + dn);
                    for ((c, best), by) in
                        cur[src..src + N - dn].iter().zip(&mut next[dst..]).zip(&mut back[dst..])
                    {
                        if c + cost < *best {
                            (*best, *by) = (c + cost, s as u8)
                        }
                    }
                }
            }
        }
        std::mem::swap(&mut cur, &mut next);
    }
    let mut at =
        (0..16).flat_map(|s| (0..N).map(move |n| s * PLANE + 220 * N + n)).min_by_key(|&at| cur[at]).unwrap();
    let (score, mut rota) = (cur[at], vec![OFF; costs.len()]);
    for day in (0..costs.len()).rev() {
        let now = split(at / PLANE).0;
        rota[day] = now;
        at = back[day * 16 * PLANE + at] as usize * PLANE + at % PLANE
            - usize::from(now != OFF) * N
            - usize::from(now == NIGHT);
    }
    (score, rota)
}
