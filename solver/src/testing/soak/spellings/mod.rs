//! States a problem again as other tools would, and demands the same answer.

/// The expression that `format!` writes.
macro_rules! sexpr {
    ($($text:tt)+) => { crate::testing::soak::sexpr::read_one(&format!($($text)+)) };
}

mod bounds;
mod control;
mod folders;
mod names;
mod operators;
mod powers;
mod preludes;
mod problem;
mod tests;
mod variables;

use super::scripts::{self, pick};
use crate::config::Config;
use crate::smtlib::run_script;
use crate::testing::{Generator, Widths, show};
use fastrand::Rng;
use problem::Problem;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

/// Makes an equisatisfiable problem, or declines and leaves one that is not to be used.
type Spelling = fn(&mut Problem) -> Option<()>;

/// A spelling takes what those of earlier families leave, so a stack has at most one of each
/// family, in this order.
const FAMILIES: [&[(&str, Spelling)]; 6] = [
    &[
        ("power-recursive", powers::recursive),
        ("power-squaring", powers::squaring),
        ("power-accumulator", powers::accumulator),
        ("power-lemmas", powers::lemmas),
        ("power-unary", powers::unary),
        ("power-fuel", powers::fuel),
        ("power-limited", powers::limited),
    ],
    &[
        ("operator-macros", operators::macros),
        ("operator-axioms", operators::axioms),
        ("operator-truncating", operators::truncating),
        ("operator-specified", operators::specified),
        ("operator-witnesses", operators::witnesses),
        ("operator-differences", operators::differences),
        ("operator-flags", operators::flags),
        ("operator-predicates", operators::predicates),
    ],
    &[
        ("name-constants", names::constants),
        ("name-squeezed", names::squeezed),
        ("name-guarded", names::guarded),
        ("name-booleans", names::booleans),
        ("name-numerals", names::numerals),
        ("name-lets", names::lets),
    ],
    &[
        ("prelude-unrelated", preludes::unrelated),
        ("prelude-laws", preludes::laws),
        ("prelude-injection", preludes::injection),
        ("prelude-types", preludes::types),
        ("prelude-invariant", preludes::invariant),
        ("prelude-lists", preludes::lists),
        ("prelude-ground", preludes::ground),
    ],
    &[
        ("variable-record", variables::record),
        ("variable-options", variables::options),
        ("variable-cells", variables::cells),
        ("variable-offsets", variables::offsets),
        ("variable-stores", variables::stores),
        ("variable-frame", variables::frame),
        ("variable-maps", variables::maps),
        ("variable-functions", variables::functions),
        ("variable-boxes", variables::boxes),
    ],
    &[
        ("control-implications", control::implications),
        ("control-forall", control::forall),
        ("control-obligations", control::obligations),
        ("control-blocks", control::blocks),
        ("control-merges", control::merges),
    ],
];

/// Stacks that resemble what one tool sends.
const STACKS: [(&str, &[Spelling]); 5] = [
    ("stack-why3", &[powers::lemmas, operators::truncating, preludes::laws, control::forall]),
    (
        "stack-dafny",
        &[powers::fuel, operators::axioms, preludes::types, variables::boxes, control::blocks],
    ),
    ("stack-boogie", &[powers::unary, names::constants, variables::maps, control::blocks]),
    ("stack-viper", &[powers::limited, names::constants, variables::frame, control::obligations]),
    ("stack-bmc", &[operators::flags, names::guarded, preludes::ground, variables::offsets]),
];

type Form = (&'static str, Vec<Spelling>);

fn forms() -> Vec<Form> {
    let single = FAMILIES.concat().into_iter().map(|(name, spelling)| (name, vec![spelling]));
    single.chain(STACKS.map(|(name, steps)| (name, steps.to_vec()))).collect()
}

/// The problem after those of `steps` that take it, if any does.
fn respell(problem: &Problem, steps: &[Spelling]) -> Option<Problem> {
    steps.iter().fold(None, |so_far, step| {
        let mut next = so_far.as_ref().unwrap_or(problem).clone();
        step(&mut next).map(|()| next).or(so_far)
    })
}

fn some_form(rng: &mut Rng) -> Form {
    if rng.u8(..3) > 0 {
        return pick(rng, &forms());
    }
    let step = |family: &&[(&str, Spelling)]| rng.bool().then(|| pick(rng, family).1);
    ("stack-random", FAMILIES.iter().filter_map(step).collect())
}

/// A claim about words, or any formulas, which have negative exponents and divide by zero.
fn some_script(seed: u64) -> String {
    let (generator, formulas) = if seed.is_multiple_of(3) {
        let mut widths = Widths::new(seed);
        let formulas = [widths.ranges(), vec![widths.atom()]].concat();
        (widths.generator, formulas)
    } else {
        let mut generator = Generator::new(seed);
        generator.standard_powers = true;
        let model = generator.random_model();
        let mut formulas = generator.problem_true_in(&model);
        formulas.extend((0..generator.rng.u8(..3)).map(|_| generator.formula()));
        (generator, formulas)
    };
    let declaration = |&variable| {
        format!("(declare-const {} Int)\n", crate::print::for_log(&generator.terms, variable))
    };
    let declarations: String = generator.variables.iter().map(declaration).collect();
    format!("{declarations}{}(check-sat)\n", show(&generator.terms, &formulas))
}

/// For each form, the problems that were decided as plain ones, and those of them that it lost.
static LOSSES: Mutex<BTreeMap<&str, (u64, u64)>> = Mutex::new(BTreeMap::new());

pub fn trial(seed: u64, limit: Duration) -> Option<bool> {
    let rng = &mut Rng::with_seed(seed);
    let attempt = |_| {
        let (plain, (form, steps)) = (some_script(rng.u64(..)), some_form(rng));
        Some((respell(&Problem::read(&plain)?, &steps)?, form, plain))
    };
    let (problem, form, plain) = (0..1000).find_map(attempt).expect("some form takes a problem");
    let is_sat = match run_script(&plain, &Config::default(), Some(limit)).trim() {
        "unknown" => return None,
        reply @ ("sat" | "unsat") => reply == "sat",
        reply => panic!("seed {seed}: {reply}\n{plain}"),
    };
    let original: String = plain.lines().map(|line| format!("; {line}\n")).collect();
    let script = format!("; {form} of\n{original}{problem}(check-sat)\n");
    let answer = scripts::answer(&script, is_sat, Config::default(), seed, limit);
    let mut losses = LOSSES.lock().unwrap();
    let (decided, lost) = losses.entry(form).or_default();
    *decided += 1;
    *lost += u64::from(answer.is_none());
    answer
}

pub fn report_losses() {
    for (form, (decided, lost)) in LOSSES.lock().unwrap().iter() {
        println!("  {form} loses {lost} of {decided} answers");
    }
}
