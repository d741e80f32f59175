; No power of 1000 has exactly 300 digits.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (<= (exp 10 299) (exp 1000 n)))
(assert (< (exp 1000 n) (exp 10 300)))
(check-sat)
