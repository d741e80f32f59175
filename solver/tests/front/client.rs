//! A session driven by `easy-smt`, a client library written for Z3 and cvc5.

use easy_smt::{ContextBuilder, Response};

#[test]
fn easy_smt_holds_a_session() -> std::io::Result<()> {
    let mut builder = ContextBuilder::new();
    let mut smt =
        builder.solver(env!("CARGO_BIN_EXE_expsmt")).solver_args(["-smt2", "-in"]).build()?;
    smt.set_logic("QF_EIA")?;
    let n = smt.declare_const("n", smt.int_sort())?;
    let power = smt.list(vec![smt.atom("**"), smt.numeral(2), n]);
    smt.assert(smt.named("large", smt.gt(power, smt.numeral(1000))))?;

    smt.push()?;
    smt.assert(smt.named("small", smt.lt(n, smt.numeral(10))))?;
    assert_eq!(smt.check()?, Response::Unsat);
    let core = smt.get_unsat_core()?;
    assert_eq!(smt.display(core).to_string(), "(large small)");
    smt.pop()?;

    assert!(smt.assert(smt.atom("undeclared")).is_err());
    assert_eq!(smt.check_assuming([smt.lt(n, smt.numeral(11))])?, Response::Sat);
    let values = smt.get_value(vec![n, power])?;
    assert_eq!(values, [(n, smt.numeral(10)), (power, smt.numeral(1024))]);
    Ok(())
}
