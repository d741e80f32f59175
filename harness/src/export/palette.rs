//! The styles of curves. Marker and dashes tell them apart in grey print, and colour does besides.

/// The colours of Okabe and Ito, which readers with any common colour blindness tell apart,
/// without their yellow, which is faint on white.
const COLOURS: [[u8; 3]; 7] = [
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
pub const DASHES: [Option<(u32, u32)>; 4] = [None, Some((7, 3)), Some((1, 2)), Some((3, 3))];

/// Nothing for a solid line. Two of twelve styles share a shape, and never their dashes too.
pub fn dashes(style: usize) -> Option<(u32, u32)> {
    DASHES[style % DASHES.len()]
}

pub fn colour(style: usize) -> [u8; 3] {
    COLOURS[style % COLOURS.len()]
}

pub fn marker(style: usize) -> Marker {
    let (corners, degrees) = SHAPES[style % SHAPES.len()];
    Marker { corners, degrees, filled: (style / SHAPES.len()).is_multiple_of(2) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn twelve_styles_differ_with_no_colour_and_with_no_filling() {
        let look = |style| (marker(style).corners, marker(style).degrees, dashes(style));
        assert_eq!((0..12).map(look).collect::<HashSet<_>>().len(), 12);
    }
}
