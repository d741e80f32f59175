; 2^61 - 1 is no perfect power.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (> n 1))
(assert (= (** x n) 2305843009213693951))
(check-sat)
