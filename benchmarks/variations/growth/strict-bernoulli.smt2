; The second-order Bernoulli inequality is strict.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const n Int)
(assert (>= x 1))
(assert (>= n 2))
(assert (<= (exp (+ x 1) n) (+ 1 (* n x))))
(check-sat)
