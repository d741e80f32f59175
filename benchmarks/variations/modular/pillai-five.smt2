; 32 - 27 is the last way to get 5.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (> x 5))
(assert (>= y 0))
(assert (= (- (exp 2 x) (exp 3 y)) 5))
(check-sat)
