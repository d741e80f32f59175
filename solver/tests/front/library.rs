//! The library beyond what its tutorial shows.

use expsmt::{Answer, Error, Operator, Preset, Solver, Sort};
use proptest::prelude::*;
use proptest::sample::{Index, select};

#[test]
fn mistakes_give_typed_errors() {
    let (mut solver, mut other) = (Solver::new(), Solver::new());
    let (n, r) = (solver.variable("n", Sort::INT), solver.variable("r", Sort::REAL));
    let (foreign, foreign_function) = (other.bool(true), other.function("f", &[], Sort::INT));

    assert_eq!(solver.assert(foreign), Err(Error::ForeignHandle));
    assert_eq!(solver.apply(Operator::Not, &[foreign]), Err(Error::ForeignHandle));
    assert_eq!(solver.call(foreign_function, &[]), Err(Error::ForeignHandle));
    assert_eq!(solver.value(foreign), Err(Error::ForeignHandle));
    assert_eq!(solver.value(n), Err(Error::NoModel));
    assert_eq!(solver.pop(), Err(Error::NothingToPop));
    assert!(matches!(solver.assert(n), Err(Error::Sort(_))));
    assert!(matches!(solver.apply(Operator::Exp, &[n]), Err(Error::Arity(_))));
    assert!(matches!(solver.builtin("bvadd", &[], &[r, n]), Err(Error::Sort(_))));
    let deep = (0..200_000).try_fold(n, |term, _| solver.apply(Operator::Abs, &[term]));
    assert!(matches!(deep, Err(Error::Limit(_))));
    assert!(Sort::uninterpreted("Int").is_err() && "1.5".parse::<expsmt::Integer>().is_err());
    assert_eq!(solver.check(), Answer::Sat);
}

#[test]
fn names_do_not_identify_symbols() -> Result<(), Error> {
    let mut solver = Solver::with_config(Preset::Paper);
    let sort = Sort::uninterpreted("U")?;
    let elements = ["a\0", "a\0"].map(|name| solver.variable(name, sort.clone()));
    let functions =
        ["exp", "exp"].map(|name| solver.function(name, std::slice::from_ref(&sort), Sort::REAL));
    let mut images = Vec::new();
    for (function, element) in [(0, 0), (0, 1), (1, 0)] {
        images.push(solver.call(functions[function], &[elements[element]])?);
    }
    let (one, two) = (solver.int(-2), solver.int(4));
    let fraction = solver.apply(Operator::RealDiv, &[one, two])?;
    for (operator, args) in
        [(Operator::Distinct, &images[..]), (Operator::Eq, &[images[0], fraction])]
    {
        let formula = solver.apply(operator, args)?;
        solver.assert(formula)?;
    }
    assert_eq!(solver.check(), Answer::Sat);
    assert_ne!(solver.value(elements[0])?, solver.value(elements[1])?);
    assert_eq!(solver.value(images[0])?.to_fraction(), Some(((-1).into(), 2.into())));
    Ok(())
}

#[test]
fn solvers_work_side_by_side_in_threads() {
    let logarithm = |exponent: u32| {
        let mut solver = Solver::with_config(Preset::Paper);
        std::thread::spawn(move || {
            let n = solver.variable("n", Sort::INT);
            let (base, target) = (solver.int(3), solver.int(3_u64.pow(exponent)));
            let power = solver.apply(Operator::Exp, &[base, n])?;
            let equation = solver.apply(Operator::Eq, &[power, target])?;
            solver.assert(equation)?;
            assert_eq!(solver.check(), Answer::Sat);
            Ok::<_, Error>(solver.value(n)?.to_i64().map(i64::abs))
        })
    };
    let results = [2, 3, 4, 5].map(logarithm).map(|thread| thread.join().unwrap());
    assert_eq!(results, [2, 3, 4, 5].map(|exponent| Ok(Some(exponent))));
}

const OPERATORS: &[Operator] = {
    use Operator::*;
    &[
        Not, And, Or, Xor, Implies, Eq, Distinct, Ite, Le, Lt, Ge, Gt, Add, Sub, Mul, Abs, Div,
        Mod, RealDiv, ToReal, ToInt, IsInt, Exp, Pow, Pow2, Select, Store,
    ]
};

proptest! {
    #[test]
    fn every_term_that_is_accepted_has_a_value(
        steps in prop::collection::vec((select(OPERATORS), prop::collection::vec(any::<Index>(), 0..4)), 0..60),
    ) {
        let mut solver = Solver::new();
        prop_assert_eq!(solver.check(), Answer::Sat);
        let sorts = [Sort::BOOL, Sort::INT, Sort::REAL, Sort::array(Sort::INT, Sort::REAL)?];
        let mut terms = sorts.map(|sort| solver.variable("v", sort)).to_vec();
        terms.extend([-1, 3].map(|value| solver.int(value)));
        for (operator, picks) in steps {
            let args: Vec<_> = picks.iter().map(|pick| *pick.get(&terms)).collect();
            if let Ok(term) = solver.apply(operator, &args) {
                prop_assert!(matches!(solver.value(term), Ok(_) | Err(Error::Limit(_))));
                terms.push(term);
            }
        }
    }
}
