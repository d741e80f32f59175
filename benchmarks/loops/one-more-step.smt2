; The closed form of x = 2*x + 1 is kept by one more step.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (>= n 0))
(assert (distinct (+ (* 2 (- (* (+ x 1) (exp 2 n)) 1)) 1) (- (* (+ x 1) (exp 2 (+ n 1))) 1)))
(check-sat)
