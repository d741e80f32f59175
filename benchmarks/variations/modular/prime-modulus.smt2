; A power of 4 is a square, and 5 is none modulo 2003.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (= (mod (exp 4 n) 2003) 5))
(check-sat)
