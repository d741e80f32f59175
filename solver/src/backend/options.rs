//! Passes a client's own options on to Z3, as far as its solver has them.

use std::ffi::CString;
use z3::{Params, Solver};
use z3_sys::{ErrorCode, ParamKind};

/// These are the check's business, or would leave it without a model.
const RESERVED: [&str; 8] = [
    "timeout",
    "rlimit",
    "ctrl_c",
    "max_memory",
    "model",
    "proof",
    "smtlib2_log",
    "cancel_backup_file",
];

/// `options` are names such as `smt.mbqi` with their values. One that does not fit is left out.
pub fn add(params: &mut Params, options: &[(String, String)]) {
    let mut known = with_kinds(options);
    if !known.is_empty() && !are_accepted(&known) {
        known.retain(|setting| are_accepted(std::slice::from_ref(setting)));
    }
    known.iter().for_each(|setting| _ = set(params, setting));
}

/// A name, a value, and the kind of value that Z3 takes for it.
type Setting<'a> = (&'a str, &'a str, ParamKind);

fn with_kinds(options: &[(String, String)]) -> Vec<Setting<'_>> {
    let mut settings = Vec::new();
    let context = z3::Context::thread_local().get_z3_context();
    // SAFETY: each object is counted while it is used, in this thread's live context.
    unsafe {
        let probe = options.first().and_then(|_| z3_sys::Z3_mk_solver(context));
        let Some(probe) = probe else { return settings };
        z3_sys::Z3_solver_inc_ref(context, probe);
        if let Some(known) = z3_sys::Z3_solver_get_param_descrs(context, probe) {
            z3_sys::Z3_param_descrs_inc_ref(context, known);
            for (name, value) in options {
                let name = name.strip_prefix("smt.").unwrap_or(name);
                let symbol = CString::new(name).ok().filter(|_| !RESERVED.contains(&name));
                let symbol =
                    symbol.and_then(|name| z3_sys::Z3_mk_string_symbol(context, name.as_ptr()));
                let kind = |symbol| z3_sys::Z3_param_descrs_get_kind(context, known, symbol);
                settings.extend(symbol.map(|symbol| (name, &**value, kind(symbol))));
            }
            z3_sys::Z3_param_descrs_dec_ref(context, known);
        }
        z3_sys::Z3_solver_dec_ref(context, probe);
    }
    settings
}

/// Z3 looks at the range of a value only when a solver starts.
fn are_accepted(settings: &[Setting]) -> bool {
    let (solver, mut params) = (Solver::new(), Params::new());
    settings.iter().for_each(|setting| _ = set(&mut params, setting));
    solver.set_params(&params);
    solver.push();
    // SAFETY: the solver keeps its context alive.
    unsafe { z3_sys::Z3_get_error_code(solver.get_context().get_z3_context()) == ErrorCode::Ok }
}

fn set(params: &mut Params, &(name, value, kind): &Setting) -> Option<()> {
    match kind {
        ParamKind::Uint => params.set_u32(name, value.parse().ok()?),
        ParamKind::Bool => params.set_bool(name, value.parse().ok()?),
        ParamKind::Double => params.set_f64(name, value.parse().ok()?),
        // Options with text name files and plug-ins.
        _ => return None,
    }
    Some(())
}
