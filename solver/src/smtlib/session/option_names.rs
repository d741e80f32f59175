//! The spellings of an option. Z3 ignores letter case, and takes `-` and `_` for the same.

/// The names before Z3 4.3.2 that it still knows the successors of, which Boogie and Dafny send.
const RENAMED: [(&str, &str); 19] = [
    ("arith_random_initial_value", "smt.arith.random_initial_value"),
    ("bv_enable_int2bv_propagation", "smt.bv.enable_int2bv"),
    ("bv_reflect", "smt.bv.reflect"),
    ("case_split", "smt.case_split"),
    ("delay_units", "smt.delay_units"),
    ("ematching", "smt.ematching"),
    ("global_decls", "global_declarations"),
    ("macro_finder", "smt.macro_finder"),
    ("mbqi", "smt.mbqi"),
    ("nl_arith", "smt.arith.nl"),
    ("nnf_sk_hack", "nnf.sk_hack"),
    ("phase_selection", "smt.phase_selection"),
    ("pull_nested_quantifiers", "smt.pull_nested_quantifiers"),
    ("qi_cost", "smt.qi.cost"),
    ("qi_eager_threshold", "smt.qi.eager_threshold"),
    ("relevancy", "smt.relevancy"),
    ("restart_factor", "smt.restart_factor"),
    ("restart_strategy", "smt.restart_strategy"),
    ("soft_timeout", "timeout"),
];

/// The name that Z3 has for an option today.
pub fn for_z3(name: &str) -> String {
    let name = name.trim_start_matches(':').to_ascii_lowercase().replace('-', "_");
    RENAMED.iter().find(|(older, _)| *older == name).map_or(name, |(_, newer)| (*newer).into())
}
