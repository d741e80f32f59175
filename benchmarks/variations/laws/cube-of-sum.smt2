; The cube of 2^n + 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (distinct (exp (+ (exp 2 n) 1) 3) (+ (exp 8 n) (* 3 (exp 4 n)) (* 3 (exp 2 n)) 1)))
(check-sat)
