; x^n is at least x^2.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (> x 1))
(assert (> n 1))
(assert (< (** x n) (* x x)))
(check-sat)
