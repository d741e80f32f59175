; Wrapping a factor does not change a wrapped product.
(set-logic ALL)
(set-info :status unsat)
(declare-const k Int)
(declare-const x Int)
(declare-const y Int)
(assert (> k 0))
(assert (distinct (mod (* (mod x (exp 2 k)) y) (exp 2 k)) (mod (* x y) (exp 2 k))))
(check-sat)
