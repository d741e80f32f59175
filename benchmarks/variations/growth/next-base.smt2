; (x + 1)^n exceeds x^n + 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x Int)
(assert (> x 0))
(assert (> n 1))
(assert (<= (** (+ x 1) n) (+ (** x n) 1)))
(check-sat)
