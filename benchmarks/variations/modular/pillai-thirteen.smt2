; 256 - 243 is the last way to get 13.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (> x 8))
(assert (>= y 0))
(assert (= (exp 2 x) (+ (exp 3 y) 13)))
(check-sat)
