//! `--certificate`, `get-proof` and `Solver::proof`, judged by the checker; and the checker, judged
//! by the solver's models and by Z3.

use crate::program::expsmt;
use crate::{FERMAT, run};
use expsmt::{Answer, Config, Error, Operator, Solver, Sort};
use expsmt_check::{Answer as Shown, check};
use fastrand::Rng;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}

pub fn scratch(name: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    _ = fs::remove_file(&path);
    path
}

/// The proof of a script's one check.
#[track_caller]
fn proof_of(problem: &str) -> String {
    let replies = run(&format!("{}\n(get-proof)", problem.replace("(exit)", "")));
    let proof = replies.strip_prefix("unsat\n").unwrap_or(&replies);
    assert_eq!(
        check(problem.as_bytes(), proof.as_bytes()),
        Ok(vec![(1, Shown::Unsat)]),
        "{problem}\n{replies}"
    );
    proof.to_owned()
}

const WORDS: &str = "(declare-const k Int) (declare-const s Int) (declare-const t Int)
    (assert (and (>= k 1) (<= 0 s) (< s (** 2 k)) (<= 0 t) (< t (** 2 k))))";

/// Between them they need every way of searching.
fn refutable() -> Vec<String> {
    let files = [
        "cases/growth/beats-square",
        "cases/bits/product-fits",
        "cases/modular/missing-residue",
        "cases/semantics/standard-negative-exponent",
        "variations/bits/shift-twice",
        "variations/laws/doubling",
        "variations/modular/no-square",
        "linear/system-33",
    ];
    let claims = [
        "(distinct (mod (* s (mod (- t) (** 2 k))) (** 2 k)) (mod (- (* s t)) (** 2 k)))",
        "(and (= s (mod (* s s) (** 2 k))) (> s 1))",
        "(not (exists ((x Int)) (and (<= 0 x) (< x (** 2 k)) (= (+ x s 1) (** 2 k)))))",
        "(distinct (* 2 (div (- (** 3 k) 1) 2)) (- (** 3 k) 1))",
        "(distinct (* (/ s (+ k 1)) (+ 2 (* 2 k))) (* 2 s))",
    ];
    let power = "(define-fun-rec p ((b Int) (e Int)) Int (ite (<= e 0) 1 (* b (p b (- e 1)))))";
    let mut problems = Vec::from_iter(files.map(|file| read(&format!("benchmarks/{file}.smt2"))));
    problems.extend(claims.map(|claim| format!("{WORDS} (assert {claim}) (check-sat)")));
    problems.push(format!("{WORDS} {power} (assert (<= (p 2 k) s)) (check-sat)"));
    problems
}

#[test]
fn powers_are_ordered_even_if_their_bases_share_a_factor() {
    proof_of(&read("benchmarks/variations/growth/three-cubes.smt2"));
}

fn tokens(text: &str) -> Vec<String> {
    let code = text.lines().filter(|line| !line.starts_with(';') && !line.starts_with("(set-"));
    let spaced = Vec::from_iter(code).join(" ").replace('(', " ( ").replace(')', " ) ");
    spaced.split_whitespace().map(String::from).collect()
}

/// Another token that fits where `token` stands.
fn variant(token: &str, rng: &mut Rng) -> Option<String> {
    if let Ok(number) = token.parse::<u64>() {
        return Some((number + rng.u64(..=4)).abs_diff(2).to_string());
    }
    let kinds: [&[&str]; 7] = [
        &["<", "<=", ">", ">=", "=", "distinct"],
        &["+", "-", "*"],
        &["div", "mod", "exp", "**"],
        &["and", "or"],
        &["forall", "exists"],
        &["input", "suppose"],
        &["simplify", "substitute", "discharge"],
    ];
    let kind = kinds.iter().find(|kind| kind.contains(&token))?;
    Some(kind[rng.usize(..kind.len())].into())
}

/// Changes one token, and gives it as it was and as it is.
fn mutate(tokens: &mut [String], rng: &mut Rng) -> (String, String) {
    loop {
        let at = rng.usize(..tokens.len());
        if let Some(new) = variant(&tokens[at], rng).filter(|new| *new != tokens[at]) {
            return (std::mem::replace(&mut tokens[at], new.clone()), new);
        }
    }
}

#[test]
fn no_proof_near_a_valid_one_passes_for_a_problem_with_a_model() {
    let (mut neighbours, mut past_inputs) = (0, 0);
    for (problem, seed) in refutable().iter().zip(0..) {
        let (proof, rng) = (tokens(&proof_of(problem)), &mut Rng::with_seed(seed));
        for _ in 0..16 {
            let mut neighbour = tokens(problem);
            let (old, new) = mutate(&mut neighbour, rng);
            let neighbour = neighbour.join(" ");
            if expsmt::run_script(&neighbour, &Config::default(), Some(Duration::from_secs(1)))
                != "sat\n"
            {
                continue;
            }
            neighbours += 1;
            // With the neighbour's assertions as they are, only a later step can be at fault.
            let supposed = proof.join(" ").replace(" input ", " suppose ");
            assert!(check(neighbour.as_bytes(), supposed.as_bytes()).is_err(), "{neighbour}");
            for changes in (0..24).step_by(3) {
                let mut forged = proof.clone();
                for token in forged.iter_mut().skip(8).filter(|token| **token == old && changes > 0)
                {
                    if rng.u8(..8) < changes % 8 {
                        *token = new.clone();
                    }
                }
                (0..changes / 8).for_each(|_| _ = mutate(&mut forged[8..], rng));
                let forged = forged.join(" ");
                let Err(failure) = check(neighbour.as_bytes(), forged.as_bytes()) else {
                    panic!("{neighbour}\n{forged}")
                };
                past_inputs += usize::from(!failure.to_string().contains("(input)"));
            }
        }
    }
    assert!(neighbours > 50 && past_inputs > 80, "{neighbours} {past_inputs}");
}

/// A term over the integers x and y. It never divides by 0, and its powers stay small.
fn random_term(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["x", "y", "x", "y", "0", "1", "2", "7", "(- 1)", "(- 3)"][rng.usize(..10)].into();
    }
    let [a, b, c] = [0; 3].map(|_| {
        let depth = rng.u32(..depth);
        random_term(rng, depth)
    });
    let (divisor, small) =
        (format!("(let ((d {b})) (ite (= d 0) 5 d))"), format!("(- (mod {b} 7) 3)"));
    let relation = ["<", "<=", ">", ">=", "=", "distinct"][rng.usize(..6)];
    match rng.u8(..16) {
        0 => format!("(+ {a} {b} {c})"),
        1 => format!("(- {a} {b} {c})"),
        2 => format!("(* {a} (- {b}))"),
        3 => format!("(div {a} {divisor})"),
        4 => format!("(mod {a} {divisor})"),
        5 => format!("(rem {a} {divisor})"),
        6 => format!("(** {a} {small})"),
        7 => format!("(exp {a} {small})"),
        8 => format!("(let ((x {a}) (y x)) {b})"),
        9 => format!("(let ((y {a})) (let ((x y) (y x)) {b}))"),
        10 => format!("(swap {a} {b})"),
        11 => format!("(ite ({relation} (* 2 {a}) (* 4 {b}) 3) {c} x)"),
        12 => format!("(to_int (/ {a} {divisor} 2))"),
        13 => format!(
            "(ite (=> ({relation} (/ {a} 2) {b}) (< x y) (xor (< x 0) (< y 0) true)) {c} y)"
        ),
        14 => format!("(div {a} 2 (- 3))"),
        _ => format!("(abs {a})"),
    }
}

#[test]
fn the_checker_reads_terms_as_z3_does() {
    let declarations = "(declare-const x Int) (declare-const y Int)
        (define-fun shift ((x Int)) Int (- x (* 2 y)))
        (define-fun swap ((y Int) (x Int)) Int (+ (shift y) (* 3 x)))";
    let rng = &mut Rng::with_seed(1);
    for (x, y) in [("0", "(- 2)"), ("(- 5)", "3"), ("4", "0"), ("(- 1)", "(- 7)")] {
        let terms = Vec::from_iter((0..150).map(|_| random_term(rng, 3)));
        let mut script =
            format!("{declarations} (define-fun exp ((b Int) (n Int)) Int (** b (abs n)))");
        script += &format!("(assert (and (= x {x}) (= y {y}))) (check-sat)");
        script.extend(terms.iter().map(|term| format!("(eval {term} :completion true)\n")));
        let mut z3 = Command::new(expsmt::program::z3_executable().unwrap());
        let mut z3 = z3.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        z3.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
        let replies = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(replies.lines().count(), 1 + terms.len(), "{replies}");
        let model = format!(
            "(certificate 1 (check 1) sat ((define-fun x () Int {x}) (define-fun y () Int {y})))"
        );
        for (term, value) in terms.iter().zip(replies.lines().skip(1)) {
            assert!(
                value.trim_matches(['(', '-', ' ', ')']).bytes().all(|c| c.is_ascii_digit()),
                "{term}: {value}"
            );
            for relation in ["=", "distinct"] {
                let problem =
                    format!("{declarations} (assert ({relation} {term} {value})) (check-sat)");
                let verdict = check(problem.as_bytes(), model.as_bytes());
                assert_eq!(
                    verdict.is_ok(),
                    relation == "=",
                    "{term} is {value} at {x}, {y}: {verdict:?}"
                );
            }
        }
    }
}

#[test]
fn the_file_has_a_certificate_for_each_answer() {
    let (problem, file) =
        (read("checker/tests/checking/format-1/problem.smt2"), scratch("each.proof"));
    let (status, replies, _) = expsmt(&["--certificate", &file], &problem);
    let shown = check(problem.as_bytes(), &fs::read(&file).unwrap()).unwrap();
    let answers =
        shown.iter().map(|(_, answer)| if *answer == Shown::Sat { "sat\n" } else { "unsat\n" });
    assert_eq!((status, replies), (0, answers.collect()));
}

#[test]
fn without_a_certificate_the_answer_stands_and_the_reason_is_given() {
    let file = scratch("none.proof");
    let own_power = "(declare-fun f (Int Int) Int) (assert (< (f 2 2) 0))";
    for (script, options, answer, cause) in [
        ("(declare-const b (_ BitVec 8)) (assert (bvult b b))", &[][..], "unsat", "other theories"),
        ("(declare-sort U 0) (declare-const u U)", &[], "sat", "a sort other than"),
        ("(assert (forall ((x Int)) (>= (* x x) x)))", &[], "sat", "quantified"),
        ("(declare-const n Int) (assert (< (^ 0.5 n) 0.0))", &[], "unsat", "a power of reals"),
        (own_power, &["--interpret", "f"], "unsat", "read as exp"),
        (FERMAT, &["--timeout", "0.1"], "unknown", "no answer"),
    ] {
        let args = [&["--certificate", &file], options].concat();
        let (status, replies, warnings) = expsmt(&args, &format!("{script} (check-sat)"));
        assert_eq!(
            (status, replies.trim(), Path::new(&file).exists()),
            (0, answer, false),
            "{script}"
        );
        assert!(warnings.contains("no certificate: ") && warnings.contains(cause), "{warnings}");
    }
}

#[test]
fn a_file_that_must_not_or_cannot_be_written_is_an_error() {
    let problem = scratch("own.smt2");
    fs::write(&problem, "(check-sat)").unwrap();
    let (status, _, error) = expsmt(&["--certificate", &problem, &problem], "");
    assert_eq!(
        (status, fs::read_to_string(&problem).unwrap()),
        (2, "(check-sat)".into()),
        "{error}"
    );
    let (status, replies, error) =
        expsmt(&["--certificate", &format!("{problem}/proof")], "(check-sat)");
    assert_eq!(
        (status, &*replies, error.contains("cannot write the certificate")),
        (2, "sat\n", true)
    );
}

#[test]
fn get_proof_needs_unsat_and_prints_what_the_file_gets() {
    let (script, file) = (
        "(declare-const |a b| Int) (assert (< (exp 2 |a b|) 0)) (check-sat)",
        scratch("same.proof"),
    );
    expsmt(&["--certificate", &file], script);
    assert_eq!(
        proof_of(&format!("(set-option :produce-proofs true) {script}")),
        fs::read_to_string(file).unwrap()
    );
    for before in ["", "(check-sat)", "(push) (assert false) (check-sat) (pop)"] {
        assert!(
            run(&format!("{before} (get-proof)"))
                .contains("there is no proof: it needs an `unsat`")
        );
    }
}

#[test]
fn the_library_gives_a_proof_with_its_problem() {
    let mut solver = Solver::new();
    let [a, b, c] = ["n", "n", "exp"].map(|name| solver.variable(name, Sort::INT));
    let word = solver.bit_vector(1, 8).unwrap();
    let two = solver.int(2);
    let power = solver.apply(Operator::Exp, &[two, c]).unwrap();
    for formula in [(Operator::Eq, [word, word]), (Operator::Lt, [a, b]), (Operator::Lt, [b, c])] {
        let formula = solver.apply(formula.0, &formula.1).unwrap();
        solver.assert(formula).unwrap();
    }
    assert_eq!(solver.check(), Answer::Sat);
    assert!(matches!(solver.proof(None), Err(Error::NoProof(_))));
    let assumption = solver.apply(Operator::Lt, &[power, a]).unwrap();
    assert_eq!(solver.check_assuming(&[assumption], None), Ok(Answer::Unsat));
    let proof = solver.proof(None).unwrap();
    assert_eq!(
        check(proof.problem.as_bytes(), proof.certificate.as_bytes()),
        Ok(vec![(1, Shown::Unsat)])
    );
    // The two variables of one name have stayed apart, so the assumption is still needed.
    let without = Vec::from_iter(proof.problem.lines().filter(|line| !line.contains("(exp 2")));
    assert_eq!(run(&without.join("\n")), "sat\n");
}
