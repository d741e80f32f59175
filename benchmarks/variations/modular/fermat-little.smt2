; x^(6k+1) is x modulo 7.
(set-logic ALL)
(set-info :status unsat)
(declare-const k Int)
(declare-const x Int)
(assert (>= k 0))
(assert (distinct (mod (exp x (+ (* 6 k) 1)) 7) (mod x 7)))
(check-sat)
