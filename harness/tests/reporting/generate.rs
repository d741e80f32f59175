use crate::{Reply, bench};
use std::{collections::BTreeMap, fs, path::Path};
use tempfile::TempDir;

const DOUBLING: &str = "x(n) = 2*x(n-1) + 2^n ; (x(0) + n) * 2^n";

fn generate_in(dir: &Path, list: impl AsRef<[u8]>) -> Reply {
    fs::write(dir.join("list.txt"), list).unwrap();
    bench(&[&"generate", &dir.join("list.txt"), &"--out", &dir])
}

fn problems_in(dir: &Path) -> BTreeMap<String, String> {
    let files = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap());
    let files = files.map(|entry| (entry.file_name().into_string().unwrap(), entry.path()));
    let problems = files.filter(|(name, _)| name.ends_with(".smt2"));
    problems.map(|(name, path)| (name, fs::read_to_string(path).unwrap())).collect()
}

fn generate(list: impl AsRef<[u8]>) -> BTreeMap<String, String> {
    let dir = TempDir::new().unwrap();
    let reply = generate_in(dir.path(), list);
    assert_eq!(reply.code, 0, "{}", reply.err);
    problems_in(dir.path())
}

/// The only problem, without comments and on one line.
fn commands(list: impl AsRef<[u8]>) -> String {
    let problem = generate(list).remove("recurrence001.smt2").unwrap();
    let lines = problem.lines().filter(|line| !line.starts_with(';'));
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_papers_example_gives_the_papers_formula() {
    assert_eq!(
        commands(DOUBLING),
        "(set-logic ALL) (set-info :status unknown) (declare-const n Int) (declare-const x.0 Int) \
         (assert (>= n 1)) (assert (distinct (* (+ x.0 n) (exp 2 n)) \
         (+ (* 2 (+ x.0 n (- 1)) (exp 2 (- n 1))) (exp 2 n)))) (check-sat)"
    );
}

#[test]
fn negative_exponents_and_divisions_keep_their_meaning() {
    let cases = [
        // At n = 1 the solution's 2^(n-2) is 1/2, where `exp` would give 2.
        ("x(n) = 2*x(n-1) ; 2^(n-1)", "(distinct (* 2 (exp 2 (- n 1))) (* 2 (exp 2 (- n 1))))"),
        // The inner power is whole because n ≥ 1, which only the later factor shows.
        (
            "x(n) = 2^2^(n-1) * x(n-1) ; 2^2^n",
            "(* (exp 2 (exp 2 (- n 1))) (exp 2 (exp 2 (- n 1))))",
        ),
        ("x(n) = x(n-1)/3 ; 3^-n", "(distinct (* 3 (exp 3 (- n 1))) (exp 3 n))"),
        ("x(n) = x(n-1) ; a^k", "(distinct (ite (< k 0) (exp a k) 1) 0)"),
        ("x(n) = x(n-3) ; 1/a", "(assert (>= n 3)) (assert (distinct a 0))"),
        ("x(n) = x(n-1) ; a ; 1/a < 2", "(assert (< a (* 2 a a)))"),
        ("x(n) = x(n-1) ; -0.5*mod", "(declare-const mod. Int)"),
    ];
    for (line, expected) in cases {
        let commands = commands(line);
        assert!(commands.contains(expected), "{line}: {commands}");
    }
}

#[test]
fn a_counterexample_sets_the_status() {
    let problem = &generate("bad: x(n) = 2*x(n-1) ; n + 1")["bad.smt2"];
    assert!(problem.contains("fails at n = 2.") && problem.contains(":status sat"), "{problem}");
    // Only values that meet the conditions count.
    assert!(commands("x(n) = a*x(n-1) ; 2^n ; a = 2 ; right").contains(":status unsat"));
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let windows = format!("\u{feff}# é\r\n\r\n\t{DOUBLING} ; # doubling\r\n");
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let typeset = "x(n)\u{a0}= 2·x(n − 1) + 2**n; (x(0) + n) × 2^n";
    for list in [windows.as_bytes(), &utf16, typeset.as_bytes()] {
        assert_eq!(commands(list), commands(DOUBLING));
    }
}

#[test]
fn every_faulty_line_is_named_and_nothing_is_written() {
    let deep = format!("x(n) = {}", "(".repeat(100_000));
    let faults = [
        ("x(n) = 2x(n-1) ; 1", "column 9: expected an operator"),
        ("x(n) = x(n-1)", "column 14: expected an operator, or `;`"),
        ("x(n+1) = x(n) ; 1", "column 4: expected `)`: the left side"),
        ("x(n) = x(n/2) ; 1", "column 10: expected `n` minus a positive integer"),
        ("x(n) = x(n-1) ; x(n)", "column 19: only initial values"),
        ("x(n) = x(n-1) ; log(n)", "column 17: unknown function `log`"),
        ("x(n) = x(n-1) ; 2^(n/2)", "column 19: an exponent must not be a fraction"),
        ("x(n) = x(n-1) ; 1/(2-2)", "column 19: division by zero"),
        ("x(n) = n ; n", "column 8: not a recurrence"),
        (
            "x(n) = x(n-1) ; n ; right",
            "column 17: the solution is marked `right` but fails at n = 1",
        ),
        ("../a: x(n) = x(n-1) ; 1", "column 1: expected a name"),
        ("GOOD: x(n) = x(n-1) ; 1", "column 1: line 1 has the name `GOOD` too"),
        (&deep, "column 108: nested more than"),
    ];
    let dir = TempDir::new().unwrap();
    let reply =
        generate_in(dir.path(), format!("good: {DOUBLING}\n{}", faults.map(|it| it.0).join("\n")));
    assert_eq!((reply.code, problems_in(dir.path()).len()), (2, 0));
    for (line, (_, message)) in (2..).zip(faults) {
        assert!(reply.err.contains(&format!("line {line} {message}")), "{message}: {}", reply.err);
    }
}

#[test]
fn only_generated_files_are_replaced() {
    let dir = TempDir::new().unwrap();
    assert_eq!([0, 0].map(|_| generate_in(dir.path(), DOUBLING).code), [0, 0]);
    fs::write(dir.path().join("recurrence001.smt2"), "mine").unwrap();
    assert_eq!(generate_in(dir.path(), DOUBLING).code, 2);
    assert_eq!(problems_in(dir.path())["recurrence001.smt2"], "mine");
}

#[test]
fn the_committed_suite_is_what_its_list_gives() {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benchmarks/recurrences");
    assert_eq!(generate(fs::read(suite.join("list.txt")).unwrap()), problems_in(&suite));
}
