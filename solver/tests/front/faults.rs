//! Problems that once got a wrong answer from Z3, or ran past a limit.

use crate::program::expsmt;
use expsmt::Preset;
use std::fs;
use std::path::Path;

#[test]
fn no_preset_and_no_z3_refutes_a_fault_or_runs_on() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benchmarks/faults");
    let scripts =
        fs::read_dir(folder).unwrap().map(|entry| fs::read_to_string(entry.unwrap().path()));
    let scripts: Vec<String> = scripts.collect::<Result<_, _>>().unwrap();
    assert!(scripts.len() >= 5);
    for script in scripts {
        for preset in Preset::ALL {
            for z3 in [&[][..], &["--z3", "4.14.1"]] {
                let args = [&["--preset", preset.name(), "--timeout", "1"], z3].concat();
                let (status, output, _) = expsmt(&args, &script);
                let is_wrong = output == "unsat\n" && script.contains(":status sat");
                assert!(status == 0 && !is_wrong, "{args:?} gives {output} for\n{script}");
            }
        }
    }
}

/// Z3 compares all pairs.
fn nearly_distinct(count: usize) -> String {
    let names: Vec<String> = (0..count).map(|index| format!("x{index}")).collect();
    let declarations: String =
        names.iter().map(|name| format!("(declare-const {name} Int)")).collect();
    format!("{declarations} (assert (not (distinct {})))", names.join(" "))
}

#[test]
fn a_check_past_the_memory_limit_gives_memout_and_the_next_one_an_answer() {
    let script = nearly_distinct(4000)
        + "(check-sat) (get-info :all-statistics) (reset-assertions)
           (declare-const n Int) (assert (= (exp 2 n) 8)) (check-sat)";
    for limit in ["--memory=200MiB", "-memory:200"] {
        let (_, output, diagnostics) = expsmt(&["--preset", "paper", limit], &script);
        assert!(output.starts_with("unknown\n") && output.ends_with(")\nsat\n"), "{output}");
        assert!(output.contains("memout") && output.contains(":time-z3"), "{output}");
        assert_eq!(diagnostics, "");
    }
}

#[test]
fn a_huge_constant_power_ends_the_search_of_every_preset() {
    let script = "(declare-const x Int) (assert (= (exp 3 1000000000000) x))
                  (check-sat) (get-info :reason-unknown)";
    for preset in Preset::ALL {
        let (_, output, _) = expsmt(&["--preset", preset.name(), "--timeout", "60"], script);
        assert!(output.starts_with("unknown") && output.contains("too large"), "{output}");
    }
}

#[test]
fn statistics_outlast_a_timeout() {
    let script = format!("{} (check-sat)", crate::FERMAT);
    let (_, output, _) = expsmt(&["--preset", "paper", "--timeout", "2", "--stats"], &script);
    assert!(output.contains("timeout") && output.contains(":time-z3"), "{output}");
    assert!(!output.contains(":iterations 0"), "{output}");
}
