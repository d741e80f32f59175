//! Passes a client's own options on to Z3, as far as its solver has them.

use std::ffi::CString;
use z3::{Params, Solver};
use z3_sys::ParamKind;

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
pub fn add(params: &mut Params, solver: &Solver, options: &[(String, String)]) {
    if options.is_empty() {
        return;
    }
    let context = solver.get_context().get_z3_context();
    // SAFETY: each object is counted while it is used, in the solver's live context.
    unsafe {
        let Some(probe) = z3_sys::Z3_mk_solver(context) else { return };
        z3_sys::Z3_solver_inc_ref(context, probe);
        if let Some(known) = z3_sys::Z3_solver_get_param_descrs(context, probe) {
            z3_sys::Z3_param_descrs_inc_ref(context, known);
            for (name, value) in options {
                let name =
                    name.strip_prefix("smt.").unwrap_or(name).to_lowercase().replace('-', "_");
                let symbol =
                    CString::new(name.as_str()).ok().filter(|_| !RESERVED.contains(&&*name));
                let symbol =
                    symbol.and_then(|name| z3_sys::Z3_mk_string_symbol(context, name.as_ptr()));
                if let Some(symbol) = symbol {
                    set(
                        params,
                        &name,
                        value,
                        z3_sys::Z3_param_descrs_get_kind(context, known, symbol),
                    );
                }
            }
            z3_sys::Z3_param_descrs_dec_ref(context, known);
        }
        z3_sys::Z3_solver_dec_ref(context, probe);
    }
}

fn set(params: &mut Params, name: &str, value: &str, kind: ParamKind) -> Option<()> {
    match kind {
        ParamKind::Uint => params.set_u32(name, value.parse().ok()?),
        ParamKind::Bool => params.set_bool(name, value.parse().ok()?),
        ParamKind::Double => params.set_f64(name, value.parse().ok()?),
        // Options with text name files and plug-ins.
        _ => return None,
    }
    Some(())
}
