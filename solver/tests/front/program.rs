//! The `expsmt` program: options, exit status and signals.

use crate::FERMAT;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

fn spawn(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expsmt"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit status, standard output and standard error.
pub fn expsmt(args: &[&str], input: &str) -> (i32, String, String) {
    let mut child = spawn(args);
    // After a usage error nothing reads the input.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn the_exit_status_tells_answers_from_errors() {
    assert_eq!(expsmt(&[], "(assert false) (check-sat)").0, 0);
    assert_eq!(expsmt(&[], "(assert 1) (check-sat)").0, 1);
    for (args, cause) in [
        (&["--no-such-technique", "a.smt2"][..], "unexpected argument"),
        (&["--preset", "best", "a.smt2"], "possible values: default, paper, legacy"),
        (&["--timeout", "soon", "a.smt2"], "a number of seconds"),
        (&["--z3", "4.8.12", "a.smt2"], "and 4.14.1, not with 4.8.12"),
        (&["missing.smt2"], "missing.smt2: No such file"),
    ] {
        let (status, output, diagnostics) = expsmt(args, "");
        assert_eq!((status, output.as_str()), (2, ""));
        assert!(diagnostics.contains(cause), "{diagnostics}");
    }
}

#[test]
fn the_flags_of_swine_and_z3_are_accepted() {
    let flags = "--no-symmetry --no-constant-folding --no-phasing --validate-sat --validate-unsat 3 \
        --no-version --log -in -smt2 -T:60 -t:60000";
    let script = "(declare-const n Int) (assert (= (exp 2 n) 3)) (check-sat)";
    let (status, output, _) = expsmt(&flags.split(' ').collect::<Vec<_>>(), script);
    assert_eq!((status, output.as_str()), (0, "unsat\n"));
}

#[test]
fn the_version_names_the_z3_that_is_installed() {
    let numbers = [&[][..], &["--z3", "4.14.1"]].map(|choice| {
        let [version, path] =
            ["--version", "--z3-path"].map(|flag| expsmt(&[choice, &[flag]].concat(), "").1);
        let banner = Command::new(path.trim_end()).arg("--version").output().unwrap().stdout;
        let number = std::str::from_utf8(&banner).unwrap().split(' ').nth(2).unwrap().to_owned();
        assert!(version.contains(&format!("Z3 {number})")), "{version}");
        number
    });
    assert!(numbers[0] != numbers[1] && numbers[1] == "4.14.1", "{numbers:?}");
}

#[test]
fn each_time_limit_ends_a_check() {
    for args in [&["--timeout", "0.05", "/dev/stdin"][..], &["-t:50"], &["-T:0.05"]] {
        let (status, output, _) = expsmt(args, &format!("{FERMAT} (check-sat)"));
        assert_eq!((status, output.as_str()), (0, "unknown\n"));
    }
}

#[test]
fn ctrl_c_ends_a_check_and_otherwise_the_program() {
    let mut child = spawn(&["--log"]);
    let pid = child.id().try_into().unwrap();
    // SAFETY: the child has not been waited for, so the id is still its own.
    let interrupt = || assert_eq!(unsafe { libc::kill(pid, libc::SIGINT) }, 0);
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();

    writeln!(input, "{FERMAT} (check-sat) (get-info :reason-unknown)").unwrap();
    log.next().expect("the check has begun").unwrap();
    std::thread::spawn(|| log.count());
    interrupt();
    assert_eq!(replies.next().unwrap().unwrap(), "unknown");
    assert_eq!(replies.next().unwrap().unwrap(), "(:reason-unknown \"cancelled\")");

    writeln!(input, "(reset-assertions) (check-sat)").unwrap();
    assert_eq!(replies.next().unwrap().unwrap(), "sat");
    interrupt();
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
}

#[test]
fn a_seed_chooses_the_search_and_leaves_the_answer() {
    let script = "(declare-const n Int) (assert (> n 0)) (assert (= (** 2 n) 8)) (check-sat)";
    let effort = |seed: u32| {
        let (_, output, _) =
            expsmt(&["--preset", "paper", "--stats", "--seed", &seed.to_string()], script);
        assert!(output.starts_with("sat\n"), "{output}");
        output.lines().find(|line| line.contains(":rlimit-count")).unwrap().to_owned()
    };
    assert_eq!(effort(1), effort(1));
    assert!((2..12).any(|seed| effort(seed) != effort(1)));
}

#[test]
fn a_certificate_never_overwrites_the_problem() {
    let path = format!("{}/own-certificate.smt2", env!("CARGO_TARGET_TMPDIR"));
    let problem = "(assert false) (check-sat)";
    std::fs::write(&path, problem).unwrap();
    for file in [&[][..], &[&path]] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expsmt"));
        command.args(["--certificate", &path]).args(file);
        let output = command.stdin(std::fs::File::open(&path).unwrap()).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), problem);
    }
}
