; a - 1 divides a^n - 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const a Int)
(declare-const n Int)
(assert (> a 1))
(assert (distinct (mod (- (exp a n) 1) (- a 1)) 0))
(check-sat)
