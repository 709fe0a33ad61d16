//! The textbook programs, as a competent programmer writes them. Each keeps the table that finding
//! one optimal list would need, and gives the optimal score.

use optlist_suite::knapsack::Item;
use std::collections::HashMap;
use std::hint::black_box;

pub const FULL_SPEED: i64 = 10_000;

/// A map for each day, from speed and days run to the work done and the state before.
pub fn schedule_by_map(loads: &[i64]) -> i64 {
    type State = (i64, u32);
    let mut days: Vec<HashMap<State, (i64, State)>> = vec![HashMap::from([((0, 0), (0, (0, 0)))])];
    for &load in loads.iter().rev() {
        let mut today: HashMap<State, (i64, State)> = HashMap::new();
        for (&before, &(work, _)) in &days[days.len() - 1] {
            let (speed, streak) = before;
            let mut reach = |after: State, work: i64| {
                let best = today.entry(after).or_insert((i64::MIN, (0, 0)));
                if work > best.0 {
                    *best = (work, before);
                }
            };
            reach((FULL_SPEED, 0), work);
            reach((speed * 9 / 10, streak), work + load.min(speed));
        }
        days.push(today);
    }
    days[loads.len()].values().fold(0, |most, best| most.max(best.0))
}

/// An array indexed by the days since the last reboot, which is what an expert sees in the problem.
pub fn schedule_by_age(loads: &[i64], ages: usize) -> i64 {
    let mut speeds = vec![FULL_SPEED; ages];
    (1..ages).for_each(|age| speeds[age] = speeds[age - 1] * 9 / 10);
    let mut work = vec![i64::MIN / 2; (loads.len() + 1) * ages];
    let mut rows = work.chunks_exact_mut(ages);
    let mut before = rows.next().expect("a row for the start");
    for (after, &load) in rows.zip(loads.iter().rev()) {
        after[0] = before.iter().fold(0, |most, &work| most.max(work));
        for ((after, before), speed) in after[1..].iter_mut().zip(&*before).zip(&speeds) {
            *after = before + load.min(*speed);
        }
        before = after;
    }
    black_box(&work).iter().rev().take(ages).fold(0, |most, &work| most.max(work))
}

/// The same, unrolled for a number of ages that is known at compile time.
pub fn schedule_unrolled<const AGES: usize>(loads: &[i64]) -> i64 {
    let mut speeds = [FULL_SPEED; AGES];
    (1..AGES).for_each(|age| speeds[age] = speeds[age - 1] * 9 / 10);
    let mut work = vec![[i64::MIN / 2; AGES]; loads.len() + 1];
    for (day, &load) in loads.iter().rev().enumerate() {
        let before = work[day];
        work[day + 1] = std::array::from_fn(|age| match age {
            0 => before.into_iter().fold(0, i64::max),
            _ => before[age - 1] + load.min(speeds[age - 1]),
        });
    }
    black_box(&work)[loads.len()].into_iter().fold(0, i64::max)
}

/// Kadane's algorithm. It keeps every best segment, and builds the first.
pub fn best_segments(xs: &[i64]) -> i64 {
    let (mut best_sum, mut best_spans) = (0, Vec::new());
    let (mut open_sum, mut open_starts) = (0, vec![0]);
    for (end, x) in (1..).zip(xs) {
        open_sum += x;
        if open_sum < 0 {
            open_sum = 0;
            open_starts.clear();
        }
        if open_sum > best_sum {
            best_sum = open_sum;
            best_spans.clear();
        }
        if open_sum == best_sum {
            best_spans.extend(open_starts.iter().map(|&start| (start, end)));
        }
        if open_sum == 0 {
            open_starts.push(end);
        }
    }
    black_box(best_spans.first().map(|&(start, end)| Vec::from_iter(&xs[start..end])));
    best_sum
}

/// One row by room, updated in place, and a flag for each item and room.
pub fn knapsack(items: &[Item], capacity: i64) -> i64 {
    let rooms = capacity as usize + 1;
    let mut best = vec![0; rooms];
    let mut taken = vec![false; items.len() * rooms];
    for (&Item { value, weight }, taken) in items.iter().zip(taken.chunks_mut(rooms)) {
        for room in (weight as usize..rooms).rev() {
            let offer = best[room - weight as usize] + value;
            if offer > best[room] {
                best[room] = offer;
                taken[room] = true;
            }
        }
    }
    black_box(&taken);
    best[rooms - 1]
}

/// The same with a row for each count up to `most`.
pub fn knapsack_of_few(items: &[Item], capacity: i64, most: usize) -> i64 {
    let rooms = capacity as usize + 1;
    let cells = (most + 1) * rooms;
    let mut best = vec![0; cells];
    let mut taken = vec![false; items.len() * cells];
    for (&Item { value, weight }, taken) in items.iter().zip(taken.chunks_mut(cells)) {
        for count in (1..=most).rev() {
            for room in weight as usize..rooms {
                let (cell, offer) =
                    (count * rooms + room, best[(count - 1) * rooms + room - weight as usize] + value);
                if offer > best[cell] {
                    best[cell] = offer;
                    taken[cell] = true;
                }
            }
        }
    }
    black_box(&taken);
    best[cells - 1]
}

pub fn lcs(xs: &[u8], ys: &[u8]) -> i64 {
    let columns = ys.len() + 1;
    let mut lengths = vec![0_u32; (xs.len() + 1) * columns];
    for (row, x) in xs.iter().enumerate() {
        for (column, y) in ys.iter().enumerate() {
            let (diagonal, left) = (row * columns + column, (row + 1) * columns + column);
            lengths[left + 1] =
                if x == y { lengths[diagonal] + 1 } else { lengths[diagonal + 1].max(lengths[left]) };
        }
    }
    black_box(&lengths)[lengths.len() - 1].into()
}

pub fn edit_distance(xs: &[u8], ys: &[u8]) -> i64 {
    let columns = ys.len() + 1;
    let mut costs = vec![0_u32; (xs.len() + 1) * columns];
    (0..columns).for_each(|column| costs[column] = column as u32);
    for (row, x) in xs.iter().enumerate() {
        let (above, here) = costs[row * columns..].split_at_mut(columns);
        let mut left = row as u32 + 1;
        here[0] = left;
        for ((cost, above), y) in here[1..].iter_mut().zip(above.windows(2)).zip(ys) {
            left = (above[0] + u32::from(x != y)).min(above[1] + 1).min(left + 1);
            *cost = left;
        }
    }
    black_box(&costs)[costs.len() - 1].into()
}

/// Held and Karp's algorithm, from and to city 0. Stop `s` is city `s + 1`.
pub fn tour(distances: &[Vec<i64>]) -> i64 {
    let stops = distances.len() - 1;
    let everywhere = (1_usize << stops) - 1;
    let mut lengths = vec![i64::MAX / 2; (everywhere + 1) * stops];
    (0..stops).for_each(|stop| lengths[(1 << stop) * stops + stop] = distances[0][stop + 1]);
    for visited in 1..everywhere + 1 {
        for from in (0..stops).filter(|stop| visited & 1 << stop != 0) {
            for to in (0..stops).filter(|stop| visited & 1 << stop == 0) {
                let length = lengths[visited * stops + from] + distances[from + 1][to + 1];
                let best = &mut lengths[(visited | 1 << to) * stops + to];
                *best = length.min(*best);
            }
        }
    }
    (0..stops)
        .fold(i64::MAX, |least, last| least.min(lengths[everywhere * stops + last] + distances[last + 1][0]))
}
