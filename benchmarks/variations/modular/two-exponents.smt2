; 2^x + 4^y is never a multiple of 7.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (= (mod (+ (exp 2 x) (exp 4 y)) 7) 0))
(check-sat)
