//! The cluster executor where one real node cannot show it: slow file systems and other clusters.

use crate::certifying::certifying;
use crate::sandbox::{
    EXPERIMENT, HARNESS, LOGGING_MOCK, Sandbox, assert_has, await_line, await_that, finish, signal,
};
use nix::sys::signal::Signal;
use std::{collections::BTreeSet, env, fs, process::Child};

/// Runs the only task at once, and then hides its rows.
const SBATCH: &str = r#"echo sbatch "$@" >> commands
for script; do :; done
SLURM_ARRAY_TASK_ID=0 sh "$script"
dirname "$script" > array; mv "$(cat array)/0.csv" hidden.csv
echo '7;far'"#;

/// The job is known only on its own cluster, and waits there the first time that it is asked for.
const SQUEUE: &str = r#"case "$*" in *--clusters=far*) echo CLUSTER: far;; *) exit;; esac
[ -e asked ] || echo PENDING PartitionTimeLimit; echo >> asked"#;

fn on_cluster() -> Sandbox {
    let sandbox = Sandbox::new(2, LOGGING_MOCK);
    let options = "options = ['-M', 'near,far', '--mem-per-cpu=1G']";
    sandbox.write("e.toml", format!("{EXPERIMENT}[slurm]\n{options}"));
    sandbox.script("bin/sbatch", SBATCH);
    sandbox.script("bin/squeue", SQUEUE);
    sandbox.script("bin/scancel", r#"echo scancel "$@" >> commands"#);
    sandbox
}

fn spawn(sandbox: &Sandbox) -> Child {
    spawn_with(sandbox, "")
}

fn spawn_with(sandbox: &Sandbox, flags: &str) -> Child {
    let path = format!("{}:{}", sandbox.path("bin").display(), env::var("PATH").unwrap());
    let mut harness =
        sandbox.command(HARNESS, &format!("run e.toml --out out --executor slurm {flags}"));
    harness.env("PATH", path).spawn().unwrap()
}

/// Returns when the harness has seen the job leave the queue with no rows.
fn start(sandbox: &Sandbox) -> Child {
    let mut harness = spawn(sandbox);
    assert_has(&await_line(&mut harness, "waits"), &["PartitionTimeLimit", "cannot start"]);
    await_that("the job is gone", || {
        fs::read(sandbox.path("asked")).is_ok_and(|lines| lines.len() > 1)
    });
    harness
}

fn reveal_rows(sandbox: &Sandbox) {
    fs::rename(sandbox.path("hidden.csv"), format!("{}/0.csv", sandbox.read("array").trim()))
        .unwrap();
}

#[test]
fn a_task_certifies_and_has_the_time_for_it() {
    let sandbox = certifying("unsat", "echo check 1: unsat", None);
    sandbox.script("bin/sbatch", &SBATCH.replace("mv ", "cp "));
    sandbox.script("bin/squeue", "");
    sandbox.script("bin/scancel", "");
    sandbox.edit("e.toml", "timeout = 120", "timeout = 6000");
    finish(spawn_with(&sandbox, "--solver mock"), 0);
    assert_eq!(sandbox.column("certificate"), ["valid"]);
    let commands = sandbox.read("commands");
    let minutes = commands.split_whitespace().find_map(|word| word.strip_prefix("--time="));
    assert!(minutes.unwrap().parse::<u32>().unwrap() > 500, "{commands}");
}

#[test]
fn rows_that_come_after_their_job_has_left_another_cluster_count() {
    let sandbox = on_cluster();
    let harness = start(&sandbox);
    reveal_rows(&sandbox);
    finish(harness, 0);
    assert_eq!(sandbox.calls(), "p0 p1");
    sandbox.assert_each_solved_once(2);
    assert!(!sandbox.read("commands").contains("--mem=") && !sandbox.path("out/slurm").exists());
}

#[test]
fn a_machine_with_no_slurm_takes_the_late_rows_of_an_interrupted_run() {
    for (changes, calls) in [(false, "p0 p1"), (true, "p0 p1 p0 p1")] {
        let sandbox = on_cluster();
        let harness = start(&sandbox);
        signal(&harness, Signal::SIGINT);
        finish(harness, 2);
        assert_has(
            sandbox.read("commands").lines().last().unwrap(),
            &["scancel", "--clusters=far"],
        );
        reveal_rows(&sandbox);
        if changes {
            sandbox.edit("mock", "echo sat", "echo  sat");
        }
        // This hides a Slurm that is installed here.
        sandbox.script("only/scancel", "exit 127");
        let path = format!("{}:{}", sandbox.path("only").display(), env::var("PATH").unwrap());
        let mut local = sandbox.command(HARNESS, "run e.toml --out out --jobs 1 --rerun-changed");
        assert_has(
            &finish(local.env("PATH", path).spawn().unwrap(), 0),
            &["warning: cannot cancel"],
        );
        assert_eq!(sandbox.calls(), calls);
        sandbox.assert_each_solved_once(2);
        assert_eq!(sandbox.path("out/superseded/slurm").exists(), changes);
        assert!(!sandbox.path("out/slurm").exists());
    }
}

#[test]
fn the_cpu_of_each_node_is_recorded_and_outlasts_resuming_and_merging() {
    let sandbox = on_cluster();
    sandbox.write("e.toml", format!("{EXPERIMENT}[slurm]\nchunk_size = 1"));
    let sbatch = r#"for script; do :; done; cd "$(dirname "$script")"
for task in 0 1; do
  SLURM_ARRAY_TASK_ID=$task sh "$script"
  cpu=$(cut -d'"' -f4 $task.machine); sed -i "s|$cpu|model $task|" $task.machine $task.csv
done; echo 7"#;
    sandbox.script("bin/sbatch", sbatch);
    assert_has(&finish(spawn(&sandbox), 0), &["mix the CPUs"]);
    finish(spawn(&sandbox), 0);
    sandbox.bench("merge out --out merged", 0);
    assert_eq!(
        BTreeSet::from_iter(sandbox.column("cpu")),
        ["model 0", "model 1"].map(String::from).into()
    );
    for dir in ["out", "merged"] {
        let manifest = sandbox.read(&format!("{dir}/manifest.toml"));
        assert_has(&manifest, &["model 0", "model 1", "other_cpus"]);
    }
}
