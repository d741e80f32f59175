//! Random scripts against enumeration. `PROPTEST_CASES` sets how many.

use crate::{run, run_with};
use proptest::prelude::*;
use proptest::sample::select;

const RANGE: std::ops::RangeInclusive<i128> = -3..=3;
const PRELUDE: &str = "(declare-const x Int) (declare-const y Int)
    (assert (<= -3 x 3)) (assert (<= -3 y 3)) (assert (= (div 1 0) 5))";
const ONE_BY_ZERO: i128 = 5;

/// A term with its value at each point of the box. Truth is 1.
#[derive(Clone)]
struct Table {
    text: String,
    values: Vec<i128>,
}

impl std::fmt::Debug for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

fn tabulate(text: impl ToString, value: impl Fn(i128, i128) -> i128) -> Table {
    let points = RANGE.flat_map(|x| RANGE.map(move |y| (x, y)));
    Table { text: text.to_string(), values: points.map(|(x, y)| value(x, y)).collect() }
}

fn standard_power(base: i128, exponent: i128) -> i128 {
    let power = base.pow(exponent.unsigned_abs() as u32);
    if exponent >= 0 { power } else { 1_i128.checked_div_euclid(power).unwrap_or(ONE_BY_ZERO) }
}

fn combine((operator, left, right): (&str, Table, Table)) -> Table {
    let meaning = |(&a, &b): (&i128, &i128)| match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "**" | "^" => standard_power(a, b),
        "exp" => standard_power(a, b.abs()),
        "=" => (a == b).into(),
        "<" => (a < b).into(),
        ">=" => (a >= b).into(),
        "distinct" | "xor" => (a != b).into(),
        "or" => a | b,
        "=>" => (a <= b).into(),
        _ => unreachable!(),
    };
    let values = left.values.iter().zip(&right.values).map(meaning).collect();
    Table { text: format!("({operator} {} {})", left.text, right.text), values }
}

fn binary(operators: &'static [&str], args: BoxedStrategy<Table>) -> BoxedStrategy<Table> {
    (select(operators), args.clone(), args).prop_map(combine).boxed()
}

fn formula() -> BoxedStrategy<Table> {
    let leaf = prop_oneof![
        Just(tabulate("x", |x, _| x)),
        Just(tabulate("y", |_, y| y)),
        RANGE.prop_map(|value| tabulate(value, |_, _| value)),
    ]
    .boxed();
    let small = prop_oneof![3 => leaf.clone(), 1 => binary(&["+", "-"], leaf)].boxed();
    let pow2 = small.clone().prop_map(|exponent| Table {
        text: format!("(int.pow2 {})", exponent.text),
        values: exponent.values.iter().map(|&n| if n < 0 { 0 } else { 1 << n }).collect(),
    });
    let power = binary(&["**", "**", "^", "exp"], small.clone());
    let factor = prop_oneof![4 => power, 1 => pow2, 2 => small].boxed();
    let term = prop_oneof![factor.clone(), binary(&["+", "-", "*"], factor)].boxed();
    let atom = binary(&["=", "=", "<", ">=", "distinct"], term);
    prop_oneof![3 => atom.clone(), 1 => binary(&["or", "=>", "xor"], atom)].boxed()
}

fn answer_by_enumeration(formulas: &[Table]) -> &'static str {
    let mut points = 0..RANGE.count().pow(2);
    let is_sat = points.any(|point| formulas.iter().all(|formula| formula.values[point] == 1));
    if is_sat { "sat\n" } else { "unsat\n" }
}

fn fresh_script(formulas: &[Table]) -> String {
    let assertions: String = formulas.iter().map(|f| format!("(assert {})", f.text)).collect();
    format!("{PRELUDE} {assertions} (check-sat)")
}

#[derive(Clone, Debug)]
enum Step {
    Assert(Table),
    Push(usize),
    Pop(usize),
    Check(Option<Table>),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => formula().prop_map(Step::Assert),
        2 => (0..3_usize).prop_map(Step::Push),
        2 => (0..3_usize).prop_map(Step::Pop),
        2 => prop::option::of(formula()).prop_map(Step::Check),
    ]
}

fn cases(usual: u32) -> ProptestConfig {
    let is_set = std::env::var_os("PROPTEST_CASES").is_some();
    if is_set { ProptestConfig::default() } else { ProptestConfig::with_cases(usual) }
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn powers_agree_with_enumeration(formulas in prop::collection::vec(formula(), 1..4)) {
        let (script, expected) = (fresh_script(&formulas), answer_by_enumeration(&formulas));
        prop_assert_eq!(run(&script), expected);
        let (converted, _) = run_with(script.as_bytes(), |script| script.convert = true);
        prop_assert_eq!(run(&converted), expected);
    }

    #[test]
    fn push_and_pop_agree_with_solving_afresh(steps in prop::collection::vec(step(), 1..16)) {
        let (mut script, mut expected) = (PRELUDE.to_owned(), String::new());
        let (mut formulas, mut levels) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::Assert(formula) => {
                    // The name is free again only if `pop` has dropped it.
                    script += &format!("(assert (! {} :named a{}))", formula.text, formulas.len());
                    formulas.push(formula);
                }
                Step::Push(count) => {
                    script += &format!("(push {count})");
                    levels.extend(vec![formulas.len(); count]);
                }
                Step::Pop(count) => {
                    let popped = levels.split_off(levels.len().saturating_sub(count));
                    script += &format!("(pop {})", popped.len());
                    formulas.truncate(popped.first().copied().unwrap_or(usize::MAX));
                }
                Step::Check(assumption) => {
                    let text = assumption.as_ref().map_or("", |formula| &formula.text);
                    script += &format!("(check-sat-assuming ({text}))");
                    let all: Vec<_> = formulas.iter().cloned().chain(assumption).collect();
                    let answer = answer_by_enumeration(&all);
                    prop_assert_eq!(run(&fresh_script(&all)), answer);
                    expected += answer;
                }
            }
        }
        prop_assert_eq!(run(&script), expected);
    }
}
