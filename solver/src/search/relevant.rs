//! The relevant terms exp(±s, ±t), and their values in a candidate.

use crate::backend::Candidate;
use crate::lemmas::{Point, Power};
use crate::number::Int;
use crate::term::{Set, Terms};

pub fn point(candidate: &mut Candidate, terms: &Terms, power: Power) -> Option<Point> {
    Some(Point {
        power,
        base: candidate.int(terms, power.base)?,
        exponent: candidate.int(terms, power.exponent)?,
        value: candidate.int(terms, power.term)?,
    })
}

/// `points`, and the mirror images that make their negative arguments positive.
pub fn with_mirror_images(
    candidate: &mut Candidate,
    terms: &mut Terms,
    points: Vec<Point>,
) -> Option<Vec<Point>> {
    let mut seen: Set<_> = points.iter().map(|point| point.power.term).collect();
    let mut all = points.clone();
    for original in points {
        let mut images = vec![original.power];
        if original.base < Int::ZERO {
            images.push(original.power.with_negated_base(terms));
        }
        if original.exponent < Int::ZERO {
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
