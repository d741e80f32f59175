"""How Z3's built-in operators and literals are spelled in SMT-LIB."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence

import z3

from ._terms import Unsupported

# The text before, between and after the arguments of a term.
Pieces = Sequence[str]

SHARED_NAMES = """
    true false not and or xor => = distinct < <= > >= + - * / div mod rem abs to_real to_int is_int
    select store concat extract repeat zero_extend sign_extend rotate_left rotate_right
    bvnot bvneg bvand bvor bvxor bvnand bvnor bvxnor bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem
    bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvcomp bvredor
    bvredand bvnego bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo
    ubv_to_int sbv_to_int int_to_bv bv2int bv2nat int2bv
    str.++ str.len str.at str.substr str.< str.<= str.prefixof str.suffixof str.contains str.indexof
    str.replace str.replace_all str.replace_re str.replace_re_all str.is_digit str.to_int
    str.from_int str.to_code str.from_code str.to_re str.in_re re.none re.all re.allchar re.range
    re.* re.+ re.opt re.comp re.++ re.union re.inter re.diff re.^ re.loop
    roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative
    roundTowardZero fp to_fp to_fp_unsigned fp.abs fp.neg fp.rem fp.min fp.max fp.sqrt
    fp.roundToIntegral fp.add fp.sub fp.mul fp.div fp.fma fp.leq fp.lt fp.geq fp.gt fp.eq
    fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive
    fp.to_real fp.to_ubv fp.to_sbv
"""
# By Z3's name. Its simplifier marks a division of bit-vectors with `_i`.
OPERATORS = {
    **{name: name for name in SHARED_NAMES.split()},
    **{f"bv{name}_i": f"bv{name}" for name in ("udiv", "urem", "sdiv", "srem", "smod")},
    "if": "ite",
}
FLOAT_LITERALS = ("fp.numeral", "NaN", "+oo", "-oo", "+zero", "-zero")
COUNTS = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
# Z3's own operators on two bit-vectors `a~` and `b~`, in the standard's terms.
SAME_SIGN = "(= (bvslt a~ {zero}) (bvslt b~ {zero}))"
ROTATION = "(let ((b~ (bvurem b~ {width}))) (bvor (%s a~ b~) (%s a~ (bvsub {width} b~))))"
ON_WORDS = {
    "bvumul_noovfl": "(not (bvumulo a~ b~))",
    "bvsmul_noovfl": f"(not (and (bvsmulo a~ b~) {SAME_SIGN}))",
    "bvsmul_noudfl": f"(or (not (bvsmulo a~ b~)) {SAME_SIGN})",
    "ext_rotate_left": ROTATION % ("bvshl", "bvlshr"),
    "ext_rotate_right": ROTATION % ("bvlshr", "bvshl"),
}


def application(head: str, count: int) -> Pieces:
    return (f"({head} ", *[" "] * (count - 1), ")") if count else (head,)


def indexed(name: str, function: z3.FuncDeclRef) -> str:
    """The head of an operator that SMT-LIB has too, with its indices."""
    if name not in OPERATORS:
        is_of_sequences = name.startswith("seq.")
        raise Unsupported(f"sequences (`{name}`)" if is_of_sequences else f"Z3's `{name}`")
    indices = " ".join(map(str, function.params()))
    return f"(_ {OPERATORS[name]} {indices})" if indices else OPERATORS[name]


def numeral(digits: str, sort: str) -> str:
    """`digits` may have a sign and a denominator."""
    if sort.startswith("(_ BitVec "):
        return sort.replace("BitVec", f"bv{digits}")
    top, _, bottom = digits.lstrip("-").partition("/")
    size = top if sort == "Int" else f"(/ {top}.0 {bottom}.0)" if bottom else f"{top}.0"
    return f"(- {size})" if digits.startswith("-") else size


def string(literal: z3.SeqRef) -> str:
    length = z3.Z3_get_string_length(literal.ctx_ref(), literal.ast)
    codes = (ctypes.c_uint * length)()
    z3.Z3_get_string_contents(literal.ctx_ref(), literal.ast, length, codes)
    plain = (
        chr(it) if 32 <= it < 127 and chr(it) not in '"\\' else f"\\u{{{it:x}}}" for it in codes
    )
    return f'"{"".join(plain)}"'


def power(term: z3.ArithRef) -> Pieces:
    """Z3 4 types a power of integers as Real, which keeps its value on negative exponents."""
    base, exponent = term.children()
    (open_base, close_base), (open_exponent, close_exponent) = (
        ("(to_real ", ")") if term.is_real() and part.is_int() else ("", "")
        for part in (base, exponent)
    )
    if _digits(base) not in (None, "0") or not (_digits(exponent) or "-").startswith("-"):
        return f"(** {open_base}", f"{close_base} {open_exponent}", f"{close_exponent})"
    # To Z3 this case is 0. To the solver it is a division by zero.
    zero = "0.0" if term.is_real() else "0"
    guarded = f"(ite (and (= b~ {zero}) (< e~ {zero})) {zero} (** b~ e~))"
    return (
        f"(let ((b~ {open_base}",
        f"{close_base}) (e~ {open_exponent}",
        f"{close_exponent})) {guarded})",
    )


def _digits(term: z3.ExprRef) -> str | None:
    if z3.is_to_real(term):
        term = term.arg(0)
    return term.as_string() if z3.is_int_value(term) or z3.is_rational_value(term) else None


def on_words(name: str, term: z3.ExprRef) -> Pieces:
    width = term.arg(0).size()
    body = ON_WORDS[name].format(zero=f"(_ bv0 {width})", width=f"(_ bv{width} {width})")
    return "(let ((a~ ", ") (b~ ", f")) {body})"


def count(name: str, term: z3.BoolRef) -> Pieces:
    """A cardinality or pseudo-Boolean constraint, as a sum."""
    bound, *weights = (numeral(str(it), "Int") for it in term.decl().params())
    ends = [f" {weight} 0)" for weight in weights or ["1"] * term.num_args()]
    pieces = [f"({COUNTS[name]} (+ 0", *ends]
    return [*(f"{piece} (ite " for piece in pieces[:-1]), f"{pieces[-1]}) {bound})"]
