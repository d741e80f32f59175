//! The cluster executor against real Slurm. `make test-slurm` provides it.

use crate::sandbox::{
    EXPERIMENT, LOGGING_MOCK, Sandbox, assert_has, await_line, finish, printed, signal,
};
use nix::sys::signal::Signal;
use std::fs;

const ON_SLURM: &str = "--executor slurm --jobs 1";

fn on_cluster(instances: usize) -> Sandbox {
    let sandbox = Sandbox::new(instances, LOGGING_MOCK);
    let settings = "[slurm]\npartition = 'test'\naccount = 'group'\nchunk_size = 3";
    sandbox.write("e.toml", format!("{EXPERIMENT}{settings}"));
    sandbox
}

/// The name of the one array that is in progress.
fn job_name(sandbox: &Sandbox) -> String {
    let mut arrays = fs::read_dir(sandbox.path("out/slurm")).unwrap();
    arrays.next().unwrap().unwrap().file_name().into_string().unwrap()
}

fn queue(sandbox: &Sandbox, name: &str) -> String {
    let args = format!("--noheader --format '%P %a %m' --name {name}");
    printed(sandbox.command("squeue", &args).output().unwrap(), 0)
}

#[test]
fn a_machine_without_slurm_is_refused() {
    let sandbox = on_cluster(1);
    let mut harness =
        sandbox.command(crate::sandbox::HARNESS, "run e.toml --out out --executor slurm");
    assert_has(
        &printed(harness.env("PATH", "").output().unwrap(), 2),
        &["`sbatch` is not on the PATH"],
    );
}

#[test]
#[ignore = "needs Slurm"]
fn an_array_gives_each_row_once_and_names_the_node() {
    let sandbox = on_cluster(7);
    assert_has(&sandbox.run("--executor slurm", 0), &["with 3 tasks"]);
    sandbox.assert_each_solved_once(7);
    assert_has(&sandbox.read("out/manifest.toml"), &["executor = \"slurm\"", "os = \"Linux"]);
    assert!(!sandbox.path("out/slurm").exists());
    assert!(!sandbox.run(ON_SLURM, 0).contains("Submitted"));
}

#[test]
#[ignore = "needs Slurm"]
fn only_the_rest_of_a_lost_chunk_is_resubmitted() {
    let sandbox = on_cluster(6);
    let harness = sandbox.start_until_hanging(ON_SLURM, "p4");
    assert_has(&queue(&sandbox, &job_name(&sandbox)), &["test group 640M"]);
    printed(sandbox.command("scancel", "--name").arg(job_name(&sandbox)).output().unwrap(), 0);
    assert_has(&finish(harness, 0), &["Slurm lost 2 runs"]);
    assert_eq!(sandbox.calls(), "p0 p1 p2 p3 p4 p4 p5");
    sandbox.assert_each_solved_once(6);
}

#[test]
#[ignore = "needs Slurm"]
fn ctrl_c_cancels_the_array_and_keeps_its_rows() {
    let sandbox = on_cluster(6);
    let harness = sandbox.start_until_hanging(ON_SLURM, "p2");
    let name = job_name(&sandbox);
    signal(&harness, Signal::SIGINT);
    finish(harness, 2);
    assert_eq!(queue(&sandbox, &name), "");
    assert!(!sandbox.has_survivors());
    sandbox.assert_each_solved_once(2);
}

#[test]
#[ignore = "needs Slurm"]
fn the_array_of_a_killed_harness_is_wound_up_by_the_next() {
    let sandbox = on_cluster(4);
    let mut harness = sandbox.start_until_hanging(ON_SLURM, "p2");
    harness.kill().unwrap();
    harness.wait().unwrap();
    sandbox.run(ON_SLURM, 0);
    assert!(!sandbox.has_survivors());
    assert_eq!(sandbox.calls(), "p0 p1 p2 p2 p3");
    sandbox.assert_each_solved_once(4);
}

#[test]
#[ignore = "needs Slurm"]
fn a_refused_submission_and_tasks_that_always_fail_end_the_run() {
    let sandbox = on_cluster(1);
    sandbox.script("mock", "echo >> \"$0\"");
    assert_has(&sandbox.run(ON_SLURM, 2), &["3 Slurm arrays in a row", "mock changed while"]);
    sandbox.edit("e.toml", "'test'", "'nowhere'");
    assert_has(&sandbox.run(ON_SLURM, 2), &["invalid partition", "nowhere"]);
    assert!(!sandbox.path("out/slurm").exists());
}

#[test]
#[ignore = "needs Slurm"]
fn memory_may_be_asked_for_by_the_cpu() {
    let sandbox = on_cluster(1);
    sandbox.edit("e.toml", "chunk_size", "options = ['--mem-per-cpu=700M']\nchunk_size");
    sandbox.run(ON_SLURM, 0);
    sandbox.assert_each_solved_once(1);
}

#[test]
#[ignore = "needs Slurm"]
fn a_job_that_cannot_start_says_why() {
    let sandbox = on_cluster(1);
    sandbox.edit("e.toml", "chunk_size", "options = ['--hold']\nchunk_size");
    let mut harness = sandbox.start(ON_SLURM);
    assert_has(&await_line(&mut harness, "waits"), &["JobHeldUser", "cannot start as it is"]);
    signal(&harness, Signal::SIGINT);
    finish(harness, 2);
}

#[test]
#[ignore = "needs Slurm"]
fn a_run_that_the_cluster_suspends_is_repeated() {
    let sandbox = on_cluster(1);
    let harness = sandbox.start_until_hanging(ON_SLURM, "p0");
    let args = format!("--noheader --format %A --name {}", job_name(&sandbox));
    let id = printed(sandbox.command("squeue", &args).output().unwrap(), 0);
    for action in ["suspend", "resume"] {
        printed(sandbox.command("scontrol", &format!("{action} {id}")).output().unwrap(), 0);
    }
    assert!(!finish(harness, 0).contains("lost"));
    assert_eq!(sandbox.calls(), "p0 p0");
    sandbox.assert_each_solved_once(1);
}

#[test]
#[ignore = "needs Slurm"]
fn a_run_that_kills_its_task_becomes_an_error_and_frees_its_chunk() {
    let sandbox = on_cluster(3);
    // The task is the parent of the mock's supervisor.
    let kill = r#"[ "$name" = p1 ] && kill -9 $(cut -d' ' -f4 /proc/$PPID/stat) && sleep 600"#;
    sandbox.edit("mock", "echo sat", &format!("{kill}\necho sat"));
    assert_has(&sandbox.run(ON_SLURM, 0), &["task ended during this run 3 times"]);
    assert_eq!(sandbox.calls(), "p0 p1 p1 p2 p1");
    assert_eq!(sandbox.column("status"), ["sat", "sat", "error"]);
    assert!(!sandbox.path("out/slurm").exists());
}
