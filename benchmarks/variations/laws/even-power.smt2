; An even power is natural.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Int)
(declare-const n Int)
(assert (< (exp x (* 2 n)) 0))
(check-sat)
