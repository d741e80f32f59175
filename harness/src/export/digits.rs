//! Figures with no more digits than they deserve.

use crate::analysis::significant;

/// An interval whose ends are further apart than this factor tells nothing.
const WIDEST: f64 = 100.0;

/// Three significant digits.
pub fn figure(value: f64) -> String {
    let value = significant(value);
    format!("{value:.*}", decimals_for(3, value))
}

/// A count or a total. The median of an even number of counts may end in .5.
pub fn count(value: f64) -> String {
    if (value * 2.0).fract() == 0.0 { value.to_string() } else { figure(value) }
}

fn decimals_for(digits: u8, value: f64) -> usize {
    let decimals = if value > 0.0 { f64::from(digits) - 1.0 - value.log10().floor() } else { 0.0 };
    decimals.clamp(0.0, 6.0) as usize
}

/// A ratio and the ends of its interval, which are empty if it has none worth telling.
#[derive(Default)]
pub struct Estimate {
    pub ratio: String,
    pub ends: [String; 2],
}

impl Estimate {
    /// The decimals give the interval's width two digits, but no figure more than three.
    pub fn new(ratio: f64, interval: Option<[f64; 2]>) -> Self {
        let Some([low, high]) = interval.filter(|[low, high]| high / low <= WIDEST) else {
            return Self { ratio: figure(ratio), ..Self::default() };
        };
        let wanted = if high > low { decimals_for(2, high - low) } else { usize::MAX };
        let wanted = wanted.max(decimals_for(2, ratio)).min(decimals_for(3, significant(ratio)));
        let show = |value: f64| match wanted.max(decimals_for(1, value)) {
            decimals if decimals < decimals_for(3, value) => format!("{value:.decimals$}"),
            _ => figure(value),
        };
        Self { ratio: show(ratio), ends: [low, high].map(show) }
    }

    pub fn interval(&self) -> String {
        if self.ends[0].is_empty() { String::new() } else { self.ends.join("–") }
    }

    /// Both in one cell.
    pub fn whole(&self) -> String {
        match self.interval().as_str() {
            "" => self.ratio.clone(),
            interval => format!("{} ({interval})", self.ratio),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(ratio: f64, low: f64, high: f64) -> String {
        Estimate::new(ratio, Some([low, high])).whole()
    }

    #[test]
    fn a_ratio_has_no_digits_that_its_interval_makes_meaningless() {
        assert_eq!(shown(1.0234, 1.0201, 1.0267), "1.02 (1.02–1.03)");
        assert_eq!(shown(2.321, 1.234, 4.456), "2.3 (1.2–4.5)");
        assert_eq!(shown(0.07123, 0.0561, 0.0904), "0.071 (0.056–0.090)");
    }

    #[test]
    fn an_end_is_rounded_once_and_is_neither_padded_nor_zero() {
        assert_eq!(shown(0.9871, 0.9612, 1.0137), "0.987 (0.961–1.01)");
        assert_eq!(shown(2.0, 1.2496, 3.2), "2.0 (1.2–3.2)");
        assert_eq!(shown(1.2, 0.04, 3.9), "1.2 (0.04–3.9)");
    }

    #[test]
    fn an_interval_that_rules_out_nothing_is_not_shown() {
        assert_eq!(shown(1.5, 0.000_004, 582_228.19), "1.50");
        assert_eq!(shown(1.5, 0.0, f64::INFINITY), "1.50");
    }
}
