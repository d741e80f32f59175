; 2^n + 3 is no square for n >= 2.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (>= n 2))
(assert (= (* x x) (+ (exp 2 n) 3)))
(check-sat)
