; Fermat numbers from the third on end in 7.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 2))
(assert (distinct (mod (+ (exp 2 (exp 2 n)) 1) 10) 7))
(check-sat)
