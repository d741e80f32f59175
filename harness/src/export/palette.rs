//! The styles of curves. Marker and dashes tell them apart in grey print, and colour does besides.

pub type Colour = [u8; 3];

/// The colours of Okabe and Ito, which readers with any common colour blindness tell apart,
/// without their yellow, which is faint on white.
const COLOURS: [Colour; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [0, 0, 0],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
];

/// A regular polygon.
#[derive(Clone, Copy)]
pub struct Marker {
    /// Many for a circle.
    pub corners: u32,
    /// How far the first corner is turned from the top.
    pub degrees: u32,
    pub filled: bool,
}

const SHAPES: [(u32, u32); 6] = [(12, 0), (4, 45), (3, 0), (4, 0), (3, 180), (3, 90)];

/// The lengths of a dash and of a gap, in line widths.
const DASHES: [Option<(u32, u32)>; 4] = [None, Some((7, 3)), Some((1, 2)), Some((3, 3))];

/// Nothing for a solid line. Styles that share a marker differ in their dashes.
pub fn dashes(style: usize) -> Option<(u32, u32)> {
    DASHES[(style + style / (2 * SHAPES.len())) % DASHES.len()]
}

pub fn colour(style: usize) -> Colour {
    COLOURS[style % COLOURS.len()]
}

pub fn marker(style: usize) -> Marker {
    let (corners, degrees) = SHAPES[style % SHAPES.len()];
    Marker { corners, degrees, filled: (style / SHAPES.len()).is_multiple_of(2) }
}

/// The looks of a scatter plot's kinds of points. No configuration has these colours.
pub fn cloud(kind: usize) -> (Colour, Marker) {
    let (colour, style) = [([68, 34, 136], 0), ([140, 109, 31], 8), ([60, 60, 60], 3)][kind % 3];
    (colour, marker(style))
}

/// `colour` thinned with white, to a `strength` between 0 and 1.
pub fn tint(colour: Colour, strength: f64) -> Colour {
    colour.map(|part| 255 - (f64::from(255 - part) * strength).round() as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn twelve_styles_differ_with_no_colour_and_with_no_filling() {
        let look = |style| (marker(style).corners, marker(style).degrees, dashes(style));
        assert_eq!((0..12).map(look).collect::<HashSet<_>>().len(), 12);
        let filled = |style| (look(style), marker(style).filled);
        assert_eq!((0..48).map(filled).collect::<HashSet<_>>().len(), 48);
    }
}
