//! Each law is true on all small numbers, needs each of its conditions, and is in the manual.

use crate::syntax::{Tree, parse};
use crate::{UNFINISHED, assert_status, proof};
use dashu_ratio::RBig;

struct Law {
    name: String,
    /// Each a name and a sort.
    variables: Vec<[String; 2]>,
    conditions: Vec<Tree>,
    conclusion: Tree,
    row: String,
}

fn laws() -> Vec<Law> {
    let law = |tree: &Tree| {
        let [name, variables, conditions, conclusion] = tree.items() else { panic!("{tree}") };
        let variables =
            variables.items().iter().map(|pair| [0, 1].map(|at| pair.items()[at].to_string()));
        let variables = Vec::from_iter(variables);
        let names = Vec::from_iter(variables.iter().map(|[name, _]| name.as_str())).join(" ");
        let cell = |tree: &Tree| {
            Vec::from_iter(conjuncts(tree).iter().map(|part| format!("`{part}`"))).join(", ")
        };
        let row = format!("| `({name} {names})` | {} | {} |", cell(conditions), cell(conclusion));
        // A chain counts as its links.
        let links = |tree: Tree| match tree.items() {
            [head, a, b, c] => vec![[head, a, b], [head, b, c]]
                .into_iter()
                .map(|l| Tree::List(l.map(Tree::clone).into()))
                .collect(),
            _ => vec![tree],
        };
        let conditions = conjuncts(conditions).into_iter().flat_map(links).collect();
        Law {
            name: name.to_string(),
            variables,
            conditions,
            conclusion: conclusion.clone(),
            row: row.replace("|  |", "| |"),
        }
    };
    parse(include_str!("../../src/laws.smt2")).iter().map(law).collect()
}

fn conjuncts(formula: &Tree) -> Vec<Tree> {
    match formula.items() {
        [head, parts @ ..] if head.to_string() == "and" => parts.to_vec(),
        [] => Vec::new(),
        _ => vec![formula.clone()],
    }
}

/// Every choice of values around 0. Reals come in halves.
fn choices(variables: &[[String; 2]]) -> Vec<Vec<(String, RBig)>> {
    let reach = [40, 20, 9, 5, 2, 2, 2][variables.len() - 1];
    variables.iter().fold(vec![Vec::new()], |choices, [name, sort]| {
        let value =
            |n: i32| (name.clone(), RBig::from(n) / RBig::from(if sort == "Real" { 2 } else { 1 }));
        let extend = |choice: &Vec<_>| {
            Vec::from_iter((-reach..=reach).map(|n| [&choice[..], &[value(n)]].concat()))
        };
        choices.iter().flat_map(extend).collect()
    })
}

#[test]
fn each_law_holds_and_needs_each_condition() {
    for Law { name, variables, conditions, conclusion, .. } in laws() {
        let (mut applied, mut is_needed) = (0, vec![false; conditions.len()]);
        for values in choices(&variables) {
            let failed = Vec::from_iter(
                (0..conditions.len()).filter(|&at| conditions[at].value(&values, 0).is_zero()),
            );
            let holds =
                || [0, 7].iter().all(|&by_zero| conclusion.value(&values, by_zero).is_one());
            match failed[..] {
                [] => {
                    applied += 1;
                    assert!(holds(), "{name} at {values:?}");
                }
                [only] if !is_needed[only] => is_needed[only] = !holds(),
                _ => {}
            }
        }
        assert!(applied >= 40, "{name} applied {applied} times");
        assert!(is_needed.iter().all(|&is_needed| is_needed), "{name}: {is_needed:?}");
    }
}

#[test]
fn a_law_is_accepted_with_all_its_conditions_and_no_fewer() {
    for Law { name, variables, conditions, conclusion, .. } in laws() {
        let problem = String::from_iter(
            variables.iter().map(|[x, sort]| format!("(declare-const {x} {sort})")),
        ) + "(check-sat)";
        let names = Vec::from_iter(variables.iter().map(|[name, _]| name.as_str())).join(" ");
        let suppositions = String::from_iter(
            conditions.iter().zip(1..).map(|(c, n)| format!("(step {n} {c} suppose)")),
        );
        let steps = |claim: &str, left_out: usize| {
            let used = String::from_iter(
                (1..=conditions.len()).filter(|&n| n != left_out).map(|n| format!(" {n}")),
            );
            proof(&format!("{suppositions} (step 9 {claim} law ({name} {names}){used})"))
        };
        assert_status(&problem, &steps(&conclusion.to_string(), 0), 1, UNFINISHED);
        assert_status(
            &problem,
            &steps(&format!("(not {conclusion})"), 0),
            1,
            "step 9 (law): the claim is not",
        );
        for left_out in 1..=conditions.len() {
            assert_status(
                &problem,
                &steps(&conclusion.to_string(), left_out),
                1,
                "step 9 (law): a condition",
            );
        }
    }
}

#[test]
fn the_manual_states_each_law() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/certificates.md"))
            .unwrap();
    let table = manual
        .lines()
        .skip_while(|line| !line.starts_with("| Law |"))
        .skip(2)
        .take_while(|line| !line.is_empty());
    assert_eq!(
        Vec::from_iter(table).join("\n"),
        Vec::from_iter(laws().into_iter().map(|law| law.row)).join("\n")
    );
}
