; (-2)^n is 1 modulo 3.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (distinct (mod (exp (- 2) n) 3) 1))
(check-sat)
