//! `track` on a repository whose solver is a script.

use crate::sandbox::{EXPERIMENT, Sandbox, assert_has, printed};

const TRACK: &str = "track --repo repo --experiment e.toml --out history --jobs 1 --binary built \
                     --build 'echo >> ../../builds; cp source built'";

fn git(sandbox: &Sandbox, args: &str) -> String {
    let args =
        format!("-C repo -c user.name=test -c user.email=test -c commit.gpgsign=false {args}");
    let mut git = sandbox.command("git", &args);
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    printed(git.output().unwrap(), 0).trim().to_owned()
}

/// A commit for each answer, which its solver gives on `p1`. `None` does not build.
fn repository(answers: &[Option<&str>]) -> Sandbox {
    repository_with_hashes("sha1", answers)
}

fn repository_with_hashes(format: &str, answers: &[Option<&str>]) -> Sandbox {
    let sandbox = Sandbox::new(2, "");
    sandbox.write(
        "e.toml",
        EXPERIMENT.replace("command = [\"./mock\", \"{file}\"]", "preset = 'paper'"),
    );
    sandbox.write("repo/README", "");
    git(&sandbox, &format!("init --quiet --object-format={format}"));
    for (index, answer) in answers.iter().enumerate() {
        match answer {
            None => std::fs::remove_file(sandbox.path("repo/source")).unwrap(),
            Some(answer) => sandbox.script(
                "repo/source",
                &format!(
                    r#"case "$*" in
                         *p0.smt2) echo {index}a >> calls; echo sat;;
                         *p1.smt2) echo {index}b >> calls; echo {answer};;
                       esac"#
                ),
            ),
        }
        git(&sandbox, "add --all");
        git(&sandbox, &format!("commit --quiet --message '=step {index}'"));
    }
    sandbox
}

fn history(sandbox: &Sandbox) -> Vec<String> {
    let entries = sandbox.table("history/history.csv");
    entries.iter().map(|it| format!("{} {} {}", it["subject"], it["build"], it["solved"])).collect()
}

#[test]
fn commits_take_turns_and_one_that_does_not_build_is_recorded() {
    let sandbox = repository(&[Some("sat"), None, Some("unknown")]);
    sandbox.script("repo/source", "not committed");
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~2..HEAD HEAD~2"), 0), &["does not build"]);
    assert_eq!(sandbox.calls(), "2a 0a 0b 2b");
    assert_eq!(history(&sandbox), ["'=step 0 ok 2", "'=step 1 failed ", "'=step 2 ok 1"]);
    assert_has(&sandbox.read("history/plots/history-solved.svg"), &["does not build"]);
    assert_eq!(git(&sandbox, "status --short"), "M source");

    let [old, new] = ["HEAD~2", "HEAD"].map(|name| git(&sandbox, &format!("rev-parse {name}")));
    assert_has(&sandbox.bench(&format!("compare history/{old} history/{new}"), 1), &["p1.smt2"]);
}

#[test]
fn a_loss_beside_a_gain_is_named_and_so_is_more_effort() {
    let sandbox = repository(&[]);
    sandbox.write("suite/p2.smt2", "(set-info :status sat)(check-sat) ; another");
    for (failing, effort) in [("p0", 100), ("p1", 150)] {
        let answer = format!(r#"case "$*" in *{failing}.smt2) echo unknown;; *) echo sat;; esac"#);
        sandbox.script("repo/source", &format!("{answer}; echo '(:rlimit-count {effort})'"));
        git(&sandbox, "add --all");
        git(&sandbox, "commit --quiet --message step");
    }
    // The commit before it may have been measured earlier.
    sandbox.bench(&format!("{TRACK} HEAD~"), 0);
    let text = sandbox.bench(&format!("{TRACK} HEAD"), 0);
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    assert_has(&text, &["mock lost s p1.smt2", "mock gained s p0.smt2", "MORE EFFORT in"]);
    let [old, new] = ["HEAD~", "HEAD"].map(|name| git(&sandbox, &format!("rev-parse {name}")));
    assert_has(&sandbox.read(&format!("history/{new}/changes.csv")), &["mock,lost,s,p1.smt2"]);

    // Reading the history and writing it again loses none of this.
    sandbox.bench(&format!("{TRACK} HEAD~"), 0);
    let last = &sandbox.table("history/history.csv")[1];
    let cells = ["solved", "previous", "lost", "gained", "effort_ratio"].map(|key| &*last[key]);
    assert_eq!(cells, ["2", &old, "1", "1", "1.5000"]);
}

#[test]
fn a_history_of_format_1_goes_on_unless_its_settings_were_others() {
    for (setting, goes_on) in [("", true), ("env.MODE = 'fast'\n", false)] {
        let sandbox = repository(&[Some("sat"), Some("unknown")]);
        sandbox.bench(&format!("{TRACK} HEAD~"), 0);
        let old = git(&sandbox, "rev-parse HEAD~");
        let manifest = format!("history/{old}/manifest.toml");
        sandbox.edit(&manifest, "format = 3", "format = 2");
        let manifest: toml::Table = sandbox.read(&manifest).parse().unwrap();
        let mut text = format!("{}\ns 120 512 ", manifest["machine"]["cpu"].as_str().unwrap());
        let inputs = sandbox.table(&format!("history/{old}/inputs.csv"));
        text.extend(inputs.iter().map(|it| it["digest"].as_str()));
        let workload = xxhash_rust::xxh3::xxh3_128(text.as_bytes());
        let lines = format!(
            "format,workload,commit,depth,date,subject,build,config,problems,solved,wrong,par2_s\n\
             1,{workload:032x},{old},1,2026-01-01T00:00:00Z,first,ok,mock,2,2,0,0.01\n"
        );
        sandbox.write("history/history.csv", lines);

        sandbox.write("e.toml", sandbox.read("e.toml") + setting);
        assert_eq!(sandbox.bench(&format!("{TRACK} HEAD"), 0).contains("p1.smt2"), goes_on);
        let plot = sandbox.read("history/plots/history-solved.svg");
        assert_eq!(plot.contains(&old[..8]), goes_on);
    }
}

#[test]
fn effort_that_only_one_commit_has_is_not_passed_over_in_silence() {
    let sandbox = repository(&[Some("sat"), Some("sat; echo '(:rlimit-count 5)'")]);
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~ HEAD"), 0), &["EFFORT IS NOT JUDGED"]);
}

#[test]
fn commits_that_contradict_each_other_exit_1() {
    let sandbox = repository(&[Some("sat"), Some("unsat")]);
    sandbox.write("suite/p1.smt2", "(check-sat)");
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~ HEAD"), 1), &["flipped", "contradicts"]);
    assert_eq!(sandbox.table("history/history.csv")[0]["unconfirmed"], "1");
}

#[test]
fn another_setting_is_another_workload_and_is_not_compared() {
    let sandbox = repository(&[Some("sat"), Some("unknown")]);
    let plain = sandbox.read("e.toml");
    sandbox.bench(&format!("{TRACK} HEAD~"), 0);
    sandbox.write("e.toml", plain.clone() + "env.MODE = 'fast'\n");
    sandbox.bench(&format!("{TRACK} HEAD~"), 0);
    sandbox.write("e.toml", plain);
    sandbox.bench(&format!("{TRACK} HEAD"), 0);
    let lines = sandbox.table("history/history.csv");
    assert!(
        lines[0]["workload"] != lines[1]["workload"]
            && lines[0]["workload"] == lines[2]["workload"]
    );
    assert_eq!(lines[2]["previous"], "");
}

#[test]
fn builds_and_runs_are_cached_and_the_history_grows() {
    let sandbox = repository(&[Some("unknown"), Some("sat")]);
    sandbox.bench(&format!("{TRACK} HEAD"), 0);
    sandbox.bench(&format!("{TRACK} HEAD~ HEAD"), 0);
    assert_eq!(sandbox.calls(), "1a 1b 0a 0b");
    sandbox.bench(&format!("{TRACK} HEAD~ --fresh"), 0);
    assert_eq!(sandbox.calls(), "1a 1b 0a 0b 0a 0b");
    assert_eq!(sandbox.read("builds").lines().count(), 2);
    assert_eq!(history(&sandbox), ["'=step 0 ok 1", "'=step 1 ok 2"]);
}

#[test]
fn the_exit_code_tells_a_wrong_answer_from_a_job_not_done() {
    let sandbox = repository(&[Some("unsat"), None]);
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~"), 1), &["WRONG"]);
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD"), 2), &["none of the commits builds"]);
    assert_has(&sandbox.bench(&format!("{TRACK} nowhere"), 2), &["`nowhere` is neither"]);
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD..HEAD"), 2), &["holds no commit"]);
    sandbox.write("e.toml", EXPERIMENT);
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~"), 2), &["no config runs what"]);
    sandbox.edit("e.toml", "\"./mock\"", "'env', '{expsmt}', '-', '-'");
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD~"), 1), &["WRONG"]);
}

#[test]
fn a_history_of_format_1_is_kept_and_a_later_format_is_refused() {
    let sandbox = repository(&[Some("sat")]);
    let stored = include_str!("format-1/history.csv");
    sandbox.write("history/history.csv", stored);
    sandbox.bench(&format!("{TRACK} HEAD"), 0);
    assert_has(&sandbox.read("history/history.csv"), &stored.lines().collect::<Vec<_>>());
    sandbox.write("history/history.csv", stored.replace("\n1,", "\n999,"));
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD"), 2), &["line 2", "not 999"]);
}

#[test]
fn an_edited_history_is_read_or_refused_but_loses_no_score() {
    let sandbox = repository(&[Some("sat")]);
    let stored = include_str!("format-1/history.csv");
    sandbox.write("history/history.csv", stored.replace(',', ", "));
    sandbox.bench(&format!("{TRACK} HEAD"), 0);
    assert_has(&sandbox.read("history/history.csv"), &stored.lines().collect::<Vec<_>>());
    sandbox.edit("history/history.csv", "solver,ok", "solver,yes");
    assert_has(&sandbox.bench(&format!("{TRACK} HEAD"), 2), &["build is `yes`"]);
}

#[test]
fn control_characters_in_names_do_not_reach_the_terminal() {
    let sandbox = repository(&[Some("unsat")]);
    git(&sandbox, "commit --quiet --amend --message 'a\u{1b}[31m'");
    sandbox.edit("e.toml", "\"mock\"", r#""b\u001b[31m""#);
    let text = sandbox.bench(&format!("{TRACK} HEAD"), 1);
    assert_has(&text, &[r"a\u{1b}[31m", r"WRONG: b\u{1b}[31m"]);
    assert!(!text.contains('\u{1b}'), "{text}");
}

/// Makes `repo` a clone of what it was.
fn clone_again(sandbox: &Sandbox, options: &str) {
    git(sandbox, "config uploadpack.allowFilter true");
    git(sandbox, &format!("clone --quiet --no-local {options} . ../clone"));
    std::fs::rename(sandbox.path("repo"), sandbox.path("origin")).unwrap();
    std::fs::rename(sandbox.path("clone"), sandbox.path("repo")).unwrap();
    git(sandbox, "remote set-url origin ../origin");
}

#[test]
fn every_kind_of_clone_can_be_tracked() {
    for (format, options) in [
        ("sha1", "--depth 2"),
        ("sha1", "--filter=blob:none"),
        ("sha1", "--filter=tree:0"),
        ("sha256", ""),
    ] {
        let sandbox = repository_with_hashes(format, &[Some("sat"), Some("unknown"), Some("sat")]);
        clone_again(&sandbox, options);
        sandbox.bench(&format!("{TRACK} HEAD HEAD~"), 0);
        assert_eq!(history(&sandbox), ["'=step 1 ok 1", "'=step 2 ok 2"], "{options}");
    }
}

#[test]
fn a_shallow_clone_names_the_command_that_mends_it_and_keeps_the_order() {
    let sandbox = repository(&[Some("sat"), Some("unknown"), Some("sat")]);
    sandbox.bench(&format!("{TRACK} HEAD~2 HEAD~"), 0);
    clone_again(&sandbox, "--depth 1");
    sandbox.bench(&format!("{TRACK} HEAD"), 0);
    assert_eq!(history(&sandbox), ["'=step 0 ok 2", "'=step 1 ok 1", "'=step 2 ok 2"]);
    let complaint = sandbox.bench(&format!("{TRACK} HEAD~2..HEAD"), 2);
    git(&sandbox, complaint.split("`git ").nth(1).unwrap().split('`').next().unwrap());
    sandbox.bench(&format!("{TRACK} HEAD~2..HEAD"), 0);
}
