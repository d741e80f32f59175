; (-6)^n = (-2)^n * 3^n.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (distinct (exp (- 6) n) (* (exp (- 2) n) (exp 3 n))))
(check-sat)
