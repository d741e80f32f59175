; a - b divides a^n - b^n.
(set-logic ALL)
(set-info :status unsat)
(declare-const a Int)
(declare-const b Int)
(declare-const n Int)
(assert (distinct a b))
(assert (distinct (mod (- (exp a n) (exp b n)) (- a b)) 0))
(check-sat)
