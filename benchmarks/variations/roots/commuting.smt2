; x^y = y^x with different numbers.
(set-logic ALL)
(set-info :status sat)
(declare-const x Int)
(declare-const y Int)
(assert (< 0 x y))
(assert (= (exp x y) (exp y x)))
(check-sat)
