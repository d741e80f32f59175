//! The program on hostile and on broken files, under caps on its time and memory.

use crate::proof;
use fastrand::Rng;
use std::path::PathBuf;
use std::process::Command;

const PROBLEM: &str =
    "(declare-const x Int) (declare-const y Int) (declare-const z Int) (check-sat)";

/// The exit status and all output. Past a cap there is no status, which fails the test.
fn run(test: &str, problem: &[u8], certificate: &[u8]) -> (i32, String) {
    let paths = ["smt2", "proof"]
        .map(|kind| PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(test).with_extension(kind));
    std::fs::write(&paths[0], problem).and(std::fs::write(&paths[1], certificate)).unwrap();
    let capped = "ulimit -t 60; ulimit -v 1000000; exec \"$@\"";
    let output = Command::new("sh")
        .args(["-c", capped, "sh", env!("CARGO_BIN_EXE_expsmt-check")])
        .args(&paths)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (
        output.status.code().unwrap_or_else(|| panic!("{}: {text}; see {paths:?}", output.status)),
        text,
    )
}

#[test]
fn the_exit_status_is_the_verdict() {
    let at_once = proof("(step 1 false input)");
    let status = |problem: &str| run("status", problem.as_bytes(), at_once.as_bytes());
    assert_eq!(status("(assert false) (check-sat)"), (0, "check 1: unsat\n".into()));
    assert_eq!(
        status("(check-sat)"),
        (1, "rejected: check 1: step 1 (input): the claim is not asserted\n".into())
    );
    assert_eq!(
        status("\n(assert"),
        (2, "error: the problem: line 2: a parenthesis is not closed\n".into())
    );
    for args in [&["no-such.smt2", "no-such.proof"][..], &["one"], &[]] {
        let output = Command::new(env!("CARGO_BIN_EXE_expsmt-check")).args(args).output().unwrap();
        assert_eq!((output.status.code(), output.stderr.starts_with(b"error: ")), (Some(2), true));
    }
}

#[test]
fn the_man_page_agrees_with_the_help() {
    let help = Command::new(env!("CARGO_BIN_EXE_expsmt-check")).arg("--help").output().unwrap();
    let (help, page) =
        (String::from_utf8(help.stdout).unwrap(), include_str!("../../expsmt-check.1"));
    let statuses = Vec::from_iter(help.lines().filter_map(|line| line.strip_prefix("  ")));
    assert_eq!(statuses.len(), 3);
    for status in statuses {
        assert!(page.contains(&status.replace("  ", "\n")), "{status}");
    }
}

/// Definitions from `first` on, each of which is `next` with the one before in place of `_`.
fn chain(first: &str, next: &str, length: usize) -> String {
    let link = |n: usize| format!("(define @{} {})", n + 1, next.replace('_', &format!("@{n}")));
    format!("(define @0 {first})") + &String::from_iter((0..length).map(link))
}

#[test]
fn what_is_too_large_is_refused() {
    let deep =
        |open: &str, depth| format!("(define @1 {}x{})", open.repeat(depth), ")".repeat(depth));
    for (steps, cause) in [
        ("(".repeat(1_000_000), "nested too deeply"),
        (deep("(- ", 5000), "nested too deeply"),
        (chain("x", "(div _ y)", 5000), "nested too deeply"),
        (format!("(define @1 {})", "9".repeat(400_000)), "numeral is too long"),
        (chain("(exp 2 500000)", "(* _ _)", 60), "number is too large"),
        (chain("x", "(* _ _)", 60), "too many factors"),
        (chain("(+ x y z 1)", "(* _ _)", 60), "too many terms"),
        (chain("(exp 2 500000)", "(+ _ 1)", 9000), "too much work"),
    ] {
        let (status, message) = run("large", PROBLEM.as_bytes(), proof(&steps).as_bytes());
        assert!(status == 2 && message.contains(cause), "{steps:.60}: {message}");
    }
    // These are within the limits, or never computed.
    for steps in [
        deep("(let ((x (div x y))) ", 3900),
        chain("x", "(div _ _)", 3900)
            + "(step 1 (> @3900 0) suppose) (step 2 (= x y) suppose) (step 3 true substitute 1 2)",
        chain("9", "(exp 9 _)", 50),
    ] {
        assert_eq!(run("large", PROBLEM.as_bytes(), proof(&steps).as_bytes()).0, 1, "{steps:.60}");
    }
}

fn damaged(text: &[u8], rng: &mut Rng) -> Vec<u8> {
    const PIECES: &str = "( ) | \" ; \\ - . 0 -1 99999999999999999999 1.5 () @1 let forall ! :named _ as ite exp ** / Real \0 é";
    let (mut bytes, pieces) = (text.to_vec(), Vec::from_iter(PIECES.split(' ')));
    for _ in 0..rng.usize(1..4) {
        let [start, from] = [0; 2].map(|_| rng.usize(..=bytes.len()));
        let end = bytes[start..]
            .iter()
            .position(|byte| b" ()".contains(byte))
            .map_or(start, |length| start + length);
        let piece = match rng.u8(..8) {
            0 => vec![rng.u8(..)],
            1 => Vec::new(),
            2 => bytes[from..].iter().take(rng.usize(..30)).copied().collect(),
            _ => format!(" {} ", pieces[rng.usize(..pieces.len())]).into(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

#[test]
fn both_readers_survive_random_damage() {
    let files: [&[u8]; 2] =
        [include_bytes!("format-1/problem.smt2"), include_bytes!("format-1/certificates")];
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let mut seen = [0; 3];
    for seed in 0..rounds {
        let mut files = files.map(<[u8]>::to_vec);
        files[seed % 2] = damaged(&files[seed % 2], &mut Rng::with_seed(seed as u64));
        let (status, message) = run("damage", &files[0], &files[1]);
        assert!(status <= 2 && !message.is_empty(), "seed {seed}: {message}");
        seen[status as usize] += 1;
    }
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}
