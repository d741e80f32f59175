; Each Fermat power is the square of the one before.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (distinct (exp 2 (exp 2 (+ n 1))) (* (exp 2 (exp 2 n)) (exp 2 (exp 2 n)))))
(check-sat)
