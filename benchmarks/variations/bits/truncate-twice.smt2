; Truncating to k bits and then to j <= k is truncating to j.
(set-logic ALL)
(set-info :status unsat)
(declare-const j Int)
(declare-const k Int)
(declare-const x Int)
(assert (<= 0 j k))
(assert (distinct (mod (mod x (exp 2 k)) (exp 2 j)) (mod x (exp 2 j))))
(check-sat)
