//! Damaged scripts. `PROPTEST_CASES` sets how many.

use crate::run_with;
use proptest::prelude::*;
use proptest::sample::Index;
use std::time::Duration;

/// Uses every command and every form of term.
const SEED: &str = r#"(set-option :produce-assertions true) (set-info :source |a b|) (set-logic ALL)
(declare-sort P 1) (declare-sort U) (define-sort A (T) (Array Int T)) ; comment
(declare-const x Int) (declare-const r Real) (declare-fun f (Int (P U)) Bool) (declare-const u (P U))
(define-fun g ((a Int) (b (A Real))) Real (select (store b a 1.5) -2)) (define-const k Int 7)
(push 2) (assert (! (let ((y (exp 2 x)) (z (^ r 2))) (or (> y z 0) (f y (as u (P U))))) :named n))
(assert (=> ((_ divisible 3) x) (distinct (g x ((as const (A Real)) 0)) (/ (** x k) (abs r)))))
(check-sat) (get-value (x (int.pow2 k) u)) (get-model) (get-assignment) (eval (mod x 0))
(assert (forall ((i Int)) (! (exists ((j Int)) (< i (div j 2))) :pattern (i)))) (get-assertions)
(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T))))))) (declare-datatype E ((e) (o)))
(declare-datatypes () ((G none (more (less G))))) (declare-const w (_ BitVec 4)) (declare-const l (L E))
(define-fun-rec p ((n Int)) Int (if (<= n 0) 1 (* 2 (p (- n 1))))) (declare-const s String)
(define-funs-rec ((ev ((g G)) Bool) (od ((g G)) Bool)) ((match g ((none true) ((more h) (od h)))) (not (is-none g))))
(assert (implies ((_ is cons) l) (bvult ((_ extract 3 0) (concat w #b1 #xa)) ((_ int_to_bv 4) (p (int.log2 x))))))
(assert (or (= l (as nil (L E))) (ev (more none)) (= (ubv_to_int (_ bv3 4)) (str.len (str.++ s "a")) (^ 1.5 x))))
(assert (forall ((i Int) (c E)) (! (> (p i) (** 2 (rem i 3))) :pattern ((p i) (cons c l)) :qid q :weight 2)))
(assert (fp.lt (_ -oo 8 24) ((_ to_fp 8 24) RNE r))) (set-option :rlimit 100000) (check-sat) (get-info :rlimit)
(check-sat-assuming (false n)) (get-unsat-core) (get-unsat-assumptions) (pop 1) (echo "a""b")
(get-info :all-statistics) (get-option :timeout) (reset-assertions) (reset) (exit)"#;

#[derive(Clone, Debug)]
enum Damage {
    /// Puts one expression in the place of another, which keeps the parentheses balanced.
    Transplant(Index, Index),
    Remove(Index),
    Insert(Index, u8),
}

/// Where each atom and each list of `text` lies.
fn expressions(text: &[u8]) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut open, mut atom) = (vec![0..0, 0..text.len()], Vec::new(), 0);
    for (index, byte) in text.iter().enumerate().filter(|(_, byte)| b"() \n".contains(byte)) {
        found.extend((atom < index).then_some(atom..index));
        atom = index + 1;
        match byte {
            b'(' => open.push(index),
            b')' => found.extend(open.pop().map(|start| start..index + 1)),
            _ => {}
        }
    }
    found
}

fn damaged(damages: &[Damage]) -> Vec<u8> {
    let mut text = SEED.as_bytes().to_vec();
    for damage in damages {
        let places = expressions(&text);
        let (place, new) = match damage {
            Damage::Transplant(to, from) => {
                (to.get(&places).clone(), text[from.get(&places).clone()].to_vec())
            }
            Damage::Remove(place) => (place.get(&places).clone(), Vec::new()),
            Damage::Insert(place, byte) => {
                let offset = place.index(text.len() + 1);
                (offset..offset, vec![*byte])
            }
        };
        text.splice(place, new);
    }
    text
}

fn assert_orderly(text: &[u8], convert: bool) {
    let (output, _) = run_with(text, |script| {
        (script.convert, script.timeout) = (convert, Some(Duration::from_millis(20)));
    });
    for error in output.lines().filter(|line| line.starts_with("(error ")) {
        assert!(error.starts_with("(error \"line ") && error.ends_with("\")"), "{error}");
    }
}

#[test]
fn the_seed_is_a_valid_script() {
    let output = crate::run(SEED);
    assert!(output.starts_with("sat\n") && !output.contains("(error"), "{output}");
}

proptest! {
    #[test]
    fn damaged_scripts_get_orderly_errors(
        damages in prop::collection::vec(
            prop_oneof![
                6 => any::<(Index, Index)>().prop_map(|(to, from)| Damage::Transplant(to, from)),
                2 => any::<Index>().prop_map(Damage::Remove),
                1 => any::<(Index, u8)>().prop_map(|(place, byte)| Damage::Insert(place, byte)),
            ],
            1..8,
        ),
        convert in prop::bool::weighted(0.8),
    ) {
        assert_orderly(&damaged(&damages), convert);
    }

    #[test]
    fn random_bytes_get_orderly_errors(text in prop::collection::vec(
        prop_oneof![any::<u8>(), prop::sample::select(&b"(((()))) |\";\r\n:#-.0a!_"[..])], 0..60,
    )) {
        assert_orderly(&text, false);
    }
}
