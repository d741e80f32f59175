; Two bits of a large number.
(set-logic ALL)
(set-info :status sat)
(declare-const x Int)
(declare-const y Int)
(assert (> x y 0))
(assert (= (+ (exp 2 x) (exp 2 y)) 1267650600228229401634142158848))
(check-sat)
