//! The names of the features that this solver lacks, so that errors can say which is missing.

pub fn function_feature(name: &str) -> Option<&'static str> {
    let theory = name.split_once('.').map_or("", |(prefix, _)| prefix);
    Some(match (theory, name) {
        ("str" | "re" | "char", _) => "strings",
        ("seq", _) => "sequences",
        ("set" | "bag" | "rel", _) => "sets and bags",
        ("ff", _) => "finite fields",
        ("fp", _) | (_, "fp" | "to_fp" | "RNE" | "RNA" | "RTP" | "RTN" | "RTZ") => {
            "floating-point numbers"
        }
        (_, "concat" | "extract" | "int2bv" | "int_to_bv" | "ubv_to_int" | "sbv_to_int")
        | (_, "zero_extend" | "sign_extend" | "rotate_left" | "rotate_right" | "repeat") => {
            "bit-vectors"
        }
        _ if name.starts_with("bv") => "bit-vectors",
        (
            _,
            "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "sqrt" | "log" | "pi" | "real.pi",
        ) => "transcendental functions and roots",
        (_, "match" | "is") => "datatypes",
        (_, "lambda" | "as-array" | "map") => "higher-order functions",
        (_, "at-most" | "at-least" | "pble" | "pbge" | "pbeq") => "pseudo-Boolean constraints",
        (_, "rem" | "iand" | "int.log2" | "int.ispow2") => "other solvers' integer extensions",
        _ => return None,
    })
}

pub fn sort_feature(name: &str) -> Option<&'static str> {
    Some(match name {
        "BitVec" => "bit-vectors",
        "String" | "RegLan" | "RegEx" | "Unicode" => "strings",
        "Seq" => "sequences",
        "Set" | "Bag" => "sets and bags",
        "List" | "Tuple" => "datatypes",
        "FiniteField" => "finite fields",
        "->" => "higher-order functions",
        "FloatingPoint" | "RoundingMode" | "Float16" | "Float32" | "Float64" | "Float128" => {
            "floating-point numbers"
        }
        _ => return None,
    })
}

pub fn command_feature(name: &str) -> Option<&'static str> {
    Some(match name {
        "declare-datatype" | "declare-datatypes" | "declare-codatatypes" => "datatypes",
        "define-fun-rec" | "define-funs-rec" => "recursive functions",
        "declare-sort-parameter" => "polymorphism",
        "get-proof" => "proofs",
        "minimize" | "maximize" | "assert-soft" | "get-objectives" => "optimisation",
        "check-sat-using" | "apply" | "simplify" => "tactics",
        "declare-rel" | "declare-var" | "rule" | "query" => "fixed-point queries",
        _ => return None,
    })
}
