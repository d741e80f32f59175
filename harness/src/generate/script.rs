//! Turns a claim into the text of an SMT-LIB file, with its `:status` where that is known.

use super::claim::{Claim, Fault, Verdict};
use super::problem::{Point, Problem};

/// Marks the files that `generate` may replace.
pub const HEADER: &str = "; Written by expsmt-bench generate from:";

const PARAMETER_VALUES: [i64; 7] = [2, 3, 1, 0, -1, -2, 5];
const INDICES_TRIED: i64 = 12;
const ASSIGNMENTS_TRIED: usize = 64;

pub fn script(claim: &Claim, source: &str) -> Result<String, Fault> {
    let problem = Problem::new(claim, &Point::new())?;
    let mut lines = vec![format!("{HEADER}\n; {source}")];
    let status = match (counterexample(claim, &problem), claim.verdict) {
        (Some(point), verdict) => {
            let values: Vec<_> = point.iter().map(|(name, v)| format!("{name} = {v}")).collect();
            let failure = format!("fails at {}", values.join(", "));
            if verdict == Some(Verdict::Right) {
                let cause = format!("the solution is marked `right` but {failure}");
                return Fault::at(claim.solution.column, cause);
            }
            lines.push(format!("; The solution {failure}."));
            "sat"
        }
        (None, Some(Verdict::Wrong)) => "sat",
        (None, Some(Verdict::Right)) => "unsat",
        (None, None) => "unknown",
    };
    lines.push(format!("(set-logic ALL)\n(set-info :status {status})"));
    let variables = [&problem.index].into_iter().chain(&problem.parameters);
    lines.extend(variables.map(|name| format!("(declare-const {name} Int)")));
    lines.extend(problem.atoms.iter().map(|(relation, [left, right])| {
        let gap = if format!("{left}{right}").len() > 72 { "\n  " } else { " " };
        format!("(assert ({relation}{gap}{left}{gap}{right}))")
    }));
    Ok(lines.join("\n") + "\n(check-sat)\n")
}

/// Small values at which exact evaluation refutes the solution.
fn counterexample(claim: &Claim, problem: &Problem) -> Option<Point> {
    let base = PARAMETER_VALUES.len();
    let all = base.saturating_pow(problem.parameters.len() as u32);
    let first = i64::from(problem.order);
    let points = (0..all.min(ASSIGNMENTS_TRIED)).flat_map(|assignment| {
        (first..first + INDICES_TRIED).map(move |n| {
            // A mixed-radix count, skewed so that every parameter changes at every step.
            let mut digits = assignment;
            let values = problem.parameters.iter().enumerate().map(|(i, name)| {
                let value = PARAMETER_VALUES[(digits + i * (assignment + 1)) % base];
                digits /= base;
                (name.clone(), value)
            });
            values.chain([(problem.index.clone(), n)]).collect::<Point>()
        })
    });
    points.into_iter().find(|point| Problem::new(claim, point).is_ok_and(|ground| ground.holds()))
}
