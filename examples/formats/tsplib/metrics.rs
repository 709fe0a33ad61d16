//! TSPLIB's distances between points, each rounded as the format says.

/// A flat point has 0 for its third coordinate.
pub(super) type Point = [f64; 3];

pub(super) type Metric = fn(Point, Point) -> f64;

/// Each `EDGE_WEIGHT_TYPE`, the number of its coordinates, and its distance.
pub(super) const METRICS: [(&str, usize, Metric); 11] = [
    ("EUC_2D", 2, euclidean),
    ("EUC_3D", 3, euclidean),
    ("CEIL_2D", 2, |from, to| squared(from, to).sqrt().ceil()),
    ("ATT", 2, |from, to| (squared(from, to) / 10.0).sqrt().ceil()),
    ("GEO", 2, geographic),
    ("MAN_2D", 2, manhattan),
    ("MAN_3D", 3, manhattan),
    ("MAX_2D", 2, maximum),
    ("MAX_3D", 3, maximum),
    ("XRAY1", 3, |from, to| slowest_motor(from, to, [1.0; 3])),
    ("XRAY2", 3, |from, to| slowest_motor(from, to, [1.25, 1.5, 1.15])),
];

fn offsets(from: Point, to: Point) -> Point {
    std::array::from_fn(|axis| (from[axis] - to[axis]).abs())
}

fn squared(from: Point, to: Point) -> f64 {
    offsets(from, to).iter().map(|offset| offset * offset).sum()
}

fn euclidean(from: Point, to: Point) -> f64 {
    squared(from, to).sqrt().round()
}

fn manhattan(from: Point, to: Point) -> f64 {
    offsets(from, to).iter().sum::<f64>().round()
}

fn maximum(from: Point, to: Point) -> f64 {
    offsets(from, to).into_iter().fold(0.0, f64::max).round()
}

/// A diffractometer turns three angles at once, and the first may go either way round.
fn slowest_motor(from: Point, to: Point, speeds: Point) -> f64 {
    let [phi, chi, theta] = offsets(from, to);
    let turns = [phi.min((phi - 360.0).abs()), chi, theta];
    (100.0 * turns.iter().zip(speeds).map(|(turn, speed)| turn / speed).fold(0.0, f64::max)).round()
}

fn geographic([x1, y1, _]: Point, [x2, y2, _]: Point) -> f64 {
    const EARTH_RADIUS: f64 = 6378.388;
    #[expect(clippy::approx_constant, reason = "the published optima depend on this rounding")]
    const PI: f64 = 3.141592;
    let radians =
        |degrees_minutes: f64| PI * (degrees_minutes.trunc() + 5.0 * degrees_minutes.fract() / 3.0) / 180.0;
    let ([latitude1, longitude1], [latitude2, longitude2]) = ([x1, y1].map(radians), [x2, y2].map(radians));
    let across = (longitude1 - longitude2).cos();
    let cosine =
        (1.0 + across) * (latitude1 - latitude2).cos() - (1.0 - across) * (latitude1 + latitude2).cos();
    (EARTH_RADIUS * (cosine / 2.0).clamp(-1.0, 1.0).acos() + 1.0).trunc()
}
