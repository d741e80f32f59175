; 27 - 25 is the last way to get 2.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const y Int)
(assert (> x 3))
(assert (>= y 0))
(assert (= (** 3 x) (+ (** 5 y) 2)))
(check-sat)
