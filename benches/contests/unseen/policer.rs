//! The most valuable of 4,000 packets to send through a leaky bucket. A lower level is never worse.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const BUCKET: i32 = 16_000;

#[derive(Clone, Copy)]
pub struct Packet {
    /// The bytes that leak between the packet before and this one.
    pub leak: i32,
    pub bytes: i32,
    pub value: i32,
}

pub fn input(rng: &mut Rng) -> Vec<Packet> {
    let packet = |_| {
        let leak = if rng.below(40) == 0 { rng.int(2000, 12_000) } else { rng.int(0, 400) };
        Packet { leak: leak as i32, bytes: rng.int(64, 1500) as i32, value: rng.int(1, 100) as i32 }
    };
    (0..4000).map(packet).collect()
}

pub fn spec(packets: &[Packet]) -> Result<f64, Error> {
    Ok(built!(optimize!(
        leftToRight(maxByMapSum(|(packet, sent)| packet.value * sent,
            always(<= BUCKET, |(packet, sent), level: i32| (level - packet.leak).max(0) + packet.bytes * sent, 0,
                labelling(packets, [0, 1])))),
        limits()
    )?))
}

/// With no ties to keep, dominance drops far more.
pub fn one_list(packets: &[Packet]) -> Result<f64, Error> {
    let best = optimize!(
        leftToRight(top(1, maxByMapSum(|(packet, sent)| packet.value * sent,
            always(<= BUCKET, |(packet, sent), level: i32| (level - packet.leak).max(0) + packet.bytes * sent, 0,
                labelling(packets, [0, 1]))))),
        limits()
    )?;
    Ok(best[0].0.into())
}

pub fn by_hand(packets: &[Packet]) -> f64 {
    black_box(solve(packets)).0.into()
}

fn solve(packets: &[Packet]) -> (i32, Vec<bool>) {
    // The undominated pairs of level and value, both rising. Each leaves its source, and whether it sent.
    let (mut front, mut next) = (vec![(0, 0)], Vec::<(i32, i32)>::new());
    let (mut came, mut starts) = (Vec::<(u16, bool)>::new(), vec![]);
    for packet in packets {
        starts.push(came.len());
        front.iter_mut().for_each(|pair| pair.0 = (pair.0 - packet.leak).max(0));
        let fit = front.partition_point(|pair| pair.0 + packet.bytes <= BUCKET);
        let (mut i, mut j) = (0, 0);
        while i < front.len() || j < fit {
            let sent = j < fit && (i == front.len() || front[j].0 + packet.bytes < front[i].0);
            let (from, pair) = if sent {
                j += 1;
                (j - 1, (front[j - 1].0 + packet.bytes, front[j - 1].1 + packet.value))
            } else {
                i += 1;
                (i - 1, front[i - 1])
            };
            match next.last() {
                Some(last) if last.1 >= pair.1 => continue,
                Some(last) if last.0 == pair.0 => {
                    next.pop();
                    came.pop();
                }
                _ => {}
            }
            next.push(pair);
            came.push((from as u16, sent));
        }
        std::mem::swap(&mut front, &mut next);
        next.clear();
    }
    let (mut at, mut sends) = (front.len() - 1, vec![false; packets.len()]);
    for (send, start) in sends.iter_mut().zip(starts).rev() {
        let (from, sent) = came[start + at];
        (at, *send) = (from.into(), sent);
    }
    (front[front.len() - 1].1, sends)
}
