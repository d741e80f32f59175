; A tower grows with its top.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (< 0 x y))
(assert (>= (exp 2 (exp 3 x)) (exp 2 (exp 3 y))))
(check-sat)
