; The tens digit of a power of 3 is even.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (= (mod (div (exp 3 n) 10) 2) 1))
(check-sat)
