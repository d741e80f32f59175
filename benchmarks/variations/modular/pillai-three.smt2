; 128 - 125 is the last way to get 3.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (> x 7))
(assert (= (exp 2 x) (+ (exp 5 y) 3)))
(check-sat)
