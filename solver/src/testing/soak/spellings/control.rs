//! The problem as the negated verification condition of a program that assumes the hypotheses and
//! asserts the goal. Some run of that program fails just if the problem has a model.

use super::problem::{Problem, conjunction};
use crate::testing::soak::sexpr::Sexpr;

fn chain(hypotheses: &[Sexpr], goal: Sexpr) -> Sexpr {
    let implication = |rest, first: &Sexpr| Sexpr::List(vec![sexpr!("=>"), first.clone(), rest]);
    hypotheses.iter().rev().fold(goal, implication)
}

pub fn implications(problem: &mut Problem) -> Option<()> {
    let (hypotheses, goal) = problem.take_goal();
    problem.facts.push(sexpr!("(not {})", chain(&hypotheses, goal)));
    Some(())
}

/// The variables are bound, as in Why3's goals.
pub fn forall(problem: &mut Problem) -> Option<()> {
    let (hypotheses, goal) = problem.take_goal();
    let bound: String = problem.variables.drain(..).map(|x| format!("({x} Int)")).collect();
    problem.facts.push(sexpr!("(not (forall ({bound}) {}))", chain(&hypotheses, goal)));
    (!bound.is_empty()).then_some(())
}

/// The goal stands between assertions that hold, as checks of an index do.
pub fn obligations(problem: &mut Problem) -> Option<()> {
    problem.declare("(declare-const index Int) (declare-const length Int)");
    let (hypotheses, goal) = problem.take_goal();
    problem.facts.push(sexpr!(
        "(not (=> (and (<= 0 index) (< index length) {})
           (and (< 0 length) (=> (< 0 length) (and {goal} (=> {goal} (<= (+ index 1) length)))))))",
        conjunction(&hypotheses)
    ));
    Some(())
}

/// Boogie's encoding: a name per block, and `ControlFlow` for the path that fails. Before the goal
/// the program branches, and either branch can be taken.
pub fn blocks(problem: &mut Problem) -> Option<()> {
    problem.declare(
        "(declare-fun ControlFlow (Int Int) Int) (declare-const turn Int) (declare-const next Int)",
    );
    let (hypotheses, goal) = problem.take_goal();
    let jump = |from: usize, to: usize| format!("(=> (= (ControlFlow 0 {from}) {to}) block{to})");
    let mut blocks = vec![
        format!("(=> (= (ControlFlow 0 1) (- 1)) {goal})"),
        format!("(=> (and (< turn 0) (= next (- turn))) {})", jump(2, 1)),
        format!("(=> (and (<= 0 turn) (= next turn)) {})", jump(3, 1)),
        format!("(and {} {})", jump(4, 2), jump(4, 3)),
    ];
    for assumed in hypotheses.rchunks(3) {
        let onward = jump(blocks.len() + 1, blocks.len());
        blocks.push(format!("(=> {} {onward})", conjunction(assumed)));
    }
    let lets: String =
        blocks.iter().zip(1..).map(|(body, at)| format!("(let ((block{at} {body})) ")).collect();
    let (entry, closing) = (jump(0, blocks.len()), ")".repeat(blocks.len()));
    problem.facts.push(sexpr!("(not {lets}{entry}{closing})"));
    Some(())
}

/// Each variable is the merge of two branches, either of which can give it any value.
pub fn merges(problem: &mut Problem) -> Option<()> {
    problem.declare("(declare-const taken Bool)");
    let variables = problem.variables.clone();
    for merged in &variables {
        let [then, otherwise] = ["then", "else"].map(|hint| problem.variable(hint));
        problem.suppose(&format!("(= {merged} (ite taken (+ {then} 1) {otherwise}))"));
    }
    (!variables.is_empty()).then_some(())
}
