//! Against enumeration, and against points that the rows were built around.

use super::{Polyhedron, RationalPoint, Row, integer_point};
use crate::number::Int;
use fastrand::Rng;

fn random_row(rng: &mut Rng, columns: usize, size: i64) -> Row {
    let terms = (0..columns).map(|column| (column, rng.i64(-size..=size).into())).collect();
    Row::new(rng.i64(-2 * size..=2 * size).into(), terms)
}

#[test]
fn a_box_has_a_point_just_if_enumeration_finds_one() {
    let mut found = [0, 0];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(1..=3);
        let sides = (0..columns).map(Row::column).flat_map(|x| [x.negated(), x]);
        let mut rows: Vec<Row> = sides.map(|side| side.plus_constant(4)).collect();
        for _ in 0..rng.u8(1..=3) {
            let row = random_row(rng, columns, 9);
            rows.extend([row.negated().plus_constant(rng.u8(..6)), row]);
        }
        let is_inside = |point: &RationalPoint| rows.iter().all(|row| row.holds_at(point));
        let decoded = |code: i32| (0..3).map(|at| (code / 9i32.pow(at) % 9 - 4).into()).collect();
        let points = (0..729).map(|code| RationalPoint::whole(decoded(code)));
        let points: Vec<RationalPoint> = points.filter(is_inside).collect();

        let mut polyhedron = Polyhedron::new(columns).with(rows.clone());
        let point = integer_point(&polyhedron).map(RationalPoint::whole);
        assert_eq!(point.as_ref().map(is_inside), points.first().map(|_| true), "seed {seed}");
        found[usize::from(point.is_some())] += 1;
        let objective = random_row(rng, columns, 5);
        if let Some(best) = points.iter().map(|point| objective.floor(point)).max() {
            assert!(polyhedron.is_feasible(), "seed {seed}");
            assert!(polyhedron.maximum(&objective) >= Some(best), "seed {seed}");
            assert!(is_inside(polyhedron.vertex()), "seed {seed}");
        }
    }
    assert!(found.iter().all(|&count| count > 300), "{found:?}");
}

#[test]
fn a_planted_point_is_matched_among_large_coefficients_and_without_bounds() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(2..=6);
        let planted =
            RationalPoint::whole((0..columns).map(|_| rng.i32(-999..=999).into()).collect());
        let mut rows = Vec::new();
        for _ in 0..rng.usize(1..=columns + 2) {
            let row = random_row(rng, columns, 100_000);
            let tight = row.clone().plus_constant(-row.floor(&planted));
            let width = [0, 10, 100_000][rng.usize(..3)];
            rows.extend(rng.bool().then(|| tight.negated().plus_constant(width)));
            rows.push(tight);
        }
        let point =
            integer_point(&Polyhedron::new(columns).with(rows.clone())).map(RationalPoint::whole);
        assert!(point.is_some_and(|p| rows.iter().all(|row| row.holds_at(&p))), "seed {seed}");
    }
}

#[test]
fn an_endless_tube_without_a_point_is_refuted() {
    // A triangle strictly between lattice points, in the coordinates x - z and y - z.
    let row = |constant: i32, x: i32, y: i32| {
        Row::new(constant.into(), [x, y, -x - y].map(Int::from).into_iter().enumerate().collect())
    };
    let mut tube = Polyhedron::new(3).with([row(-1, 3, 1), row(-1, -1, 4), row(2, -2, -3)]);
    assert!(tube.is_feasible());
    assert_eq!(integer_point(&tube), None);
}
