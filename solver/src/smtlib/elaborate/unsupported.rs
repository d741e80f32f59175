//! The names of the features that this solver lacks, so that errors can say which is missing.

pub fn function_feature(name: &str) -> Option<&'static str> {
    let theory = name.split_once('.').map_or("", |(prefix, _)| prefix);
    Some(match (theory, name) {
        ("str" | "re" | "char", _) => "this extension of strings",
        ("seq", _) => "sequences",
        ("set" | "bag" | "rel", _) => "sets and bags",
        ("ff", _) => "finite fields",
        ("fp", _) => "this extension of floating-point numbers",
        (
            _,
            "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sqrt" | "log" | "pi" | "real.pi",
        ) => "transcendental functions and roots",
        (_, "lambda" | "@" | "as-array" | "map") => "higher-order functions",
        (_, "at-most" | "at-least" | "pble" | "pbge" | "pbeq") => "pseudo-Boolean constraints",
        (_, "iand") => "a bitwise and without a width, which is written `(_ iand k)`",
        (_, "int.ispow2") => "other solvers' integer extensions",
        _ => return None,
    })
}

pub fn sort_feature(name: &str) -> Option<&'static str> {
    Some(match name {
        "RegEx" | "Unicode" => "this extension of strings",
        "Seq" => "sequences",
        "Set" | "Bag" => "sets and bags",
        "List" | "Tuple" => "built-in datatypes",
        "FiniteField" => "finite fields",
        "->" => "higher-order functions",
        _ => return None,
    })
}

pub fn command_feature(name: &str) -> Option<&'static str> {
    Some(match name {
        "declare-codatatypes" => "codatatypes",
        "declare-sort-parameter" => "polymorphism",
        "minimize" | "maximize" | "assert-soft" | "get-objectives" => "optimisation",
        "check-sat-using" | "apply" | "simplify" => "tactics",
        "declare-rel" | "declare-var" | "rule" | "query" => "fixed-point queries",
        _ => return None,
    })
}
