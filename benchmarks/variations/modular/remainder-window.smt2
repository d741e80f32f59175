; No power of 2 leaves 5 or 6 modulo 7.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const k Int)
(declare-const r Int)
(assert (= (exp 2 n) (+ (* 7 k) r)))
(assert (<= 5 r 6))
(check-sat)
