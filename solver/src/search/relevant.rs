//! The relevant terms exp(±s, ±t), and their values in a candidate.

use crate::backend::Candidate;
use crate::lemmas::{Point, Power};
use crate::term::{IBig, Set, Terms};

pub fn point(candidate: &mut Candidate, terms: &Terms, power: Power) -> Option<Point> {
    Some(Point {
        power,
        base: candidate.int(terms, power.base)?,
        exponent: candidate.int(terms, power.exponent)?,
        value: candidate.int(terms, power.term)?,
    })
}

/// `points` and their mirror images. `on_demand` mirrors only the arguments that are negative.
pub fn with_mirror_images(
    candidate: &mut Candidate,
    terms: &mut Terms,
    points: Vec<Point>,
    on_demand: bool,
) -> Option<Vec<Point>> {
    let mut seen: Set<_> = points.iter().map(|point| point.power.term).collect();
    let mut all = points.clone();
    for original in points {
        let mut images = vec![original.power];
        if !on_demand || original.base < IBig::ZERO {
            images.push(original.power.with_negated_base(terms));
        }
        if !on_demand || original.exponent < IBig::ZERO {
            for image in images.clone() {
                images.push(image.with_negated_exponent(terms));
            }
        }
        for image in images.into_iter().filter(|image| seen.insert(image.term)) {
            all.push(point(candidate, terms, image)?);
        }
    }
    Some(all)
}
