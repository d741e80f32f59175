//! A static `libz3.a` whose functions look up their namesakes in the real library when called.
//!
//! The `z3` crate links this one. So a run that needs no Z3 does not pay for loading it, a system
//! libz3 is never linked by accident, and programs that depend on this crate need no rpath.

use crate::Result;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Stands between the result type and the name of each function in the expanded header.
const MARK: &str = "EXPSMT_API";

pub fn compile(headers: &Path, out: &Path) -> Result<()> {
    let mut compiler = cc::Build::new();
    compiler.include(headers).warnings(false).debug(false).opt_level(0);
    let mut source = String::from("#define Z3_API\n#include <z3.h>\n");
    source += "void *expsmt_z3_function(const char *name, void **cache);\n";

    let probe = out.join("declarations.c");
    fs::write(&probe, "#include <z3.h>\n")?;
    let expanded = compiler.clone().define("Z3_API", MARK).file(probe).try_expand()?;
    let expanded = String::from_utf8_lossy(&expanded);
    let code: Vec<&str> = expanded.lines().filter(|line| !line.starts_with('#')).collect();
    for declaration in code.join(" ").split(';').filter(|text| text.contains(MARK)) {
        let unreadable = || format!("cannot read this declaration in z3.h: {declaration}");
        writeln!(source, "{}", forwarder(declaration).ok_or_else(unreadable)?)?;
    }

    let file = out.join("forwarders.c");
    fs::write(&file, source)?;
    Ok(compiler.file(file).try_compile("z3")?)
}

fn forwarder(declaration: &str) -> Option<String> {
    let (result, rest) = declaration.split_once(MARK)?;
    let (name, parameters) = rest.split_once('(')?;
    let (result, name) = (result.trim(), name.trim());
    let parameters = parameters.trim_end().strip_suffix(')')?;
    let arguments: Vec<&str> = parameters
        .split(',')
        .filter_map(|parameter| {
            let mut words = parameter.rsplit(|c: char| !c.is_alphanumeric() && c != '_');
            words.find(|word| !word.is_empty()).filter(|&word| word != "void")
        })
        .collect();
    let call = format!("expsmt_z3_function(\"{name}\", &expsmt_cache)");
    Some(format!(
        "{result} {name}({parameters}) {{ static void *expsmt_cache; {} \
         ((__typeof__({name}) *) {call})({}); }}",
        if result == "void" { "" } else { "return" },
        arguments.join(", "),
    ))
}
