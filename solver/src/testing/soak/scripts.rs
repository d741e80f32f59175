//! Runs a script whose answer is known, and judges all that the solver replies.

use super::pasted::Printed;
use super::process::ask;
use super::sexpr::{self, Sexpr};
use super::{probes, proofs, setting, z3_judge};
use crate::config::{Config, Preset, Technique};
use crate::smtlib::run_script;
use fastrand::Rng;
use std::process::Command;
use std::time::Duration;

/// Z3's time for each question about a model.
const JUDGE_LIMIT: Duration = Duration::from_millis(250);

/// Words in the errors with which `get-value` stops at a limit, or at a number it cannot write.
const EXCUSES: [&str; 3] = ["timeout", "too large", "irrational"];

/// Commands that come before `check-sat`, and whether they are satisfiable.
pub type Problem = (String, bool);

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// Mostly a fact about a fresh `e`, since a script without powers may go straight to Z3.
pub fn some_power(rng: &mut Rng) -> String {
    let facts = ["true", "(= (** 2 e) 8)", "(= (** 2 e) 8)", "(< 20 (exp 3 e) 30)"];
    format!("(declare-const e Int)\n(assert {})\n", pick(rng, &facts))
}

/// Solves the first problem that `make` has an answer for, under a preset or random switches.
pub fn trial(make: fn(&mut Rng) -> Option<Problem>, seed: u64, limit: Duration) -> Option<bool> {
    let rng = &mut Rng::with_seed(seed);
    let (commands, is_sat) = (0..1000).find_map(|_| make(rng)).expect("the oracle decides some");
    let mut config = Config::from(if rng.u8(..4) == 0 { Preset::Paper } else { Preset::Default });
    if rng.bool() {
        // These choose who sees the quantifiers and the definitions.
        let routes = [Technique::Instances, Technique::Definitions, Technique::PlainZ3];
        for &technique in Technique::ALL {
            if rng.u8(..if routes.contains(&technique) { 3 } else { 8 }) == 0 {
                config = config.without(technique);
            }
        }
    }
    answer(&(commands + "(check-sat)\n"), is_sat, config, seed, limit)
}

/// The solver's answer, which must not contradict `is_sat`. Nor may that of a peer, which would
/// show a fault in the oracle or in that peer. mk/soak.mk describes the settings.
pub fn answer(
    script: &str,
    is_sat: bool,
    config: impl Into<Config>,
    seed: u64,
    limit: Duration,
) -> Option<bool> {
    let (config, wrong) = (config.into(), if is_sat { "unsat" } else { "sat" });
    let terms = probes::choose(script, seed);
    let requests: String = terms.iter().map(|term| format!("(get-value ({term}))\n")).collect();
    let proof = if is_sat { "" } else { proofs::request(seed) };
    let asked = format!("{script}(get-info :reason-unknown)\n(get-model)\n{requests}{proof}");
    let off = Technique::ALL.iter().filter(|&&technique| !config.uses(technique));
    let switches = sexpr::joined(off.map(|technique| format!("--no-{technique}")));
    let (output, log) = match setting::<String>("EXPSMT_PROGRAM") {
        Some(words) => {
            shell(&format!("{words} {switches} --timeout {}", limit.as_secs_f64()), &asked)
        }
        None => (run_script(&asked, &config, Some(limit)), String::new()),
    };
    let fail = |fault: &str| -> ! {
        panic!("seed {seed}: {fault}\nswitches: {switches}\n{asked}The replies:\n{output}{log}")
    };
    if log.contains("panicked") {
        fail("the solver panics");
    }
    let replies = sexpr::read(&output);
    let verdict = replies.first().map_or("", Sexpr::name);
    match (verdict, &replies[..]) {
        _ if verdict == wrong => fail(&format!("wrong {wrong}")),
        ("unknown", _) => {}
        ("unsat", _) => _ = proofs::judge(script, &output).unwrap_or_else(|fault| fail(&fault)),
        ("sat", [_, _, model, values @ ..]) if values.len() == terms.len() => {
            let mut equations = Vec::new();
            for (term, reply) in terms.iter().zip(values) {
                if reply.head() != "error" {
                    equations.push(format!("(= {term} {})", reply[0][1]));
                } else if reply[1].name().contains("could not be proved") {
                    // It is allowed, like `unknown`, but worth a look.
                    println!("seed {seed}: get-value finds no value for {term}");
                } else if !EXCUSES.iter().any(|excuse| reply[1].name().contains(excuse)) {
                    fail(&format!("get-value refuses {term}"));
                }
            }
            let model = Printed { model, output: &output, equations: &equations };
            z3_judge::judge(script, &model, JUDGE_LIMIT).unwrap_or_else(|fault| fail(&fault));
        }
        _ => fail("the replies do not fit the commands"),
    }
    let peers = setting::<String>("EXPSMT_PEERS").unwrap_or_default();
    for peer in peers.split(';').filter(|peer| !peer.is_empty()) {
        let (reply, _) = shell(peer, script);
        println!("peer {peer}: {}", reply.lines().next().unwrap_or("no answer"));
        assert!(reply.trim() != wrong, "seed {seed}: `{peer}` replies {reply}{script}");
    }
    (verdict != "unknown").then_some(is_sat)
}

fn shell(words: &str, script: &str) -> (String, String) {
    ask(Command::new("sh").args(["-c", words]), script)
}
