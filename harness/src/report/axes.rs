//! Axes with round ticks.

use crate::export::Axis;

/// A logarithmic axis that holds all of `seconds`. It has at least two ticks.
pub fn time(label: &str, seconds: impl IntoIterator<Item = f64>) -> Axis {
    let widen = |(low, high): (f64, f64), it: f64| (low.min(it), high.max(it));
    let (low, high) = seconds.into_iter().filter(|it| *it > 0.0).fold((f64::MAX, 1e-3), widen);
    let range = [low.min(10f64.powf(high.log10().floor() - 1.0)) / 1.2, high];
    let ticks = (-6..=6).map(|power| (power, 10f64.powi(power)));
    let ticks = ticks.filter(|(_, at)| (range[0]..=range[1]).contains(at)).map(|(power, at)| {
        let (power, unit) = if power < 0 { (power + 3, "ms") } else { (power, "s") };
        (at, format!("{} {unit}", 10f64.powi(power)))
    });
    Axis { label: label.into(), logarithmic: true, range, ticks: ticks.collect() }
}

/// The least round step from `finest` up of which `span` holds at most `most`.
fn step(span: f64, finest: f64, most: f64) -> f64 {
    let mut steps =
        (-6..=12).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    steps.find(|step| *step >= finest.max(span / most)).unwrap_or(span)
}

/// A linear axis of counts that rise on both sides of zero.
pub fn diverging(label: &str, range @ [low, high]: [f64; 2]) -> Axis {
    let step = step(high - low, 1.0, 6.0);
    let ticks = ((low / step).ceil() as i32..=(high / step) as i32).map(|n| f64::from(n) * step);
    let ticks = ticks.map(|at| (at, at.abs().to_string())).collect();
    Axis { label: label.into(), logarithmic: false, range, ticks }
}

/// A linear axis from `low` to a little above `high`, with ticks at least `finest` apart.
pub fn linear(label: &str, low: f64, high: f64, finest: f64) -> Axis {
    let span = (high - low).max(finest);
    let step = step(span, finest, 8.0);
    let range = [(low / step).floor() * step, low + span * 1.04];
    let decimals = (-step.log10()).ceil().max(0.0) as usize;
    let ticks = (0..).map(|n| range[0] + f64::from(n) * step).take_while(|at| *at <= range[1]);
    let ticks = ticks.map(|at| (at, format!("{at:.decimals$}"))).collect();
    Axis { label: label.into(), logarithmic: false, range, ticks }
}
