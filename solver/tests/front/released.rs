//! What programs wrote against an earlier release. Add to these tests, and never change them.
//! The same holds for `library`, unless a refusal becomes an answer.

use crate::program::expsmt;
use expsmt::{Answer, Config, Operator, Preset, Reason, Script, Solver, Sort, Stage, Technique};

const TECHNIQUES: &str = "constant-folding rewriting symmetry monotonicity bounding prime induction \
    interpolation phasing presolve dive normal-form order sum-law divisibility residues growth roots budgets";

#[test]
fn every_flag_is_accepted() {
    let flags = "--preset=default --preset=paper --preset=legacy --timeout=60 --total-timeout=60 --model \
        --stats --get-lemmas --log --interpret=f --validate-unsat=1 --validate-sat --no-version \
        -in -smt2 -T:60 -t:60000 -model -st";
    let switches = TECHNIQUES.split(' ').map(|name| format!("--no-{name}"));
    for flag in flags.split(' ').map(String::from).chain(switches) {
        let (status, output, _) = expsmt(&[&flag], "(assert (< 2 1)) (check-sat)");
        assert_eq!((status, output.lines().next()), (0, Some("unsat")), "{flag}");
    }
    for flag in ["--version", "-version", "--z3-path", "--convert"] {
        let (status, output, _) = expsmt(&[flag], "(check-sat)");
        assert!(status == 0 && !output.is_empty(), "{flag}");
    }
}

#[test]
fn every_technique_keeps_its_name_and_its_place() {
    let names: Vec<&str> = Technique::ALL.iter().map(|technique| technique.name()).collect();
    assert!(names.join(" ").starts_with(TECHNIQUES));
}

#[test]
fn the_library_keeps_its_shape() -> Result<(), expsmt::Error> {
    let mut config = Config::from(Preset::Paper).without(Technique::Induction);
    config.presolve = true;
    let mut solver = Solver::with_config(config.clone());
    let n = solver.variable("n", Sort::INT);
    let (three, target) = (solver.int(3), solver.int(243));
    let power = solver.apply(Operator::Exp, &[three, n])?;
    let equation = solver.apply(Operator::Eq, &[power, target])?;
    solver.push();
    solver.assert(equation)?;
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(power)?.to_i64(), Some(243));
    assert!(matches!(solver.statistics().decided_by, Some(Stage::Presolve | Stage::Z3)));
    assert_eq!(solver.check_until(std::time::Instant::now()), Answer::Unknown(Reason::Timeout));
    solver.pop()?;

    let (mut script, mut output) = (Script::default(), Vec::new());
    script.config = config;
    script.run("(check-sat)".as_bytes(), &mut output, std::io::sink()).unwrap();
    assert_eq!(output, b"sat\n");
    Ok(())
}
