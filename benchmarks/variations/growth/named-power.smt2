; The power has a name, and the bound is indirect.
(set-logic ALL)
(set-info :status unsat)
(declare-const y Int)
(declare-const n Int)
(assert (<= y (* 7 n n n)))
(assert (>= y (int.pow2 n)))
(assert (> n 14))
(check-sat)
