; The low j bits of 2^k - 1 are all ones.
(set-logic ALL)
(set-info :status unsat)
(declare-const j Int)
(declare-const k Int)
(assert (<= 0 j k))
(assert (distinct (mod (- (exp 2 k) 1) (exp 2 j)) (- (exp 2 j) 1)))
(check-sat)
