; 2^m beats n^3 when m >= n >= 10.
(set-logic ALL)
(set-info :status unsat)
(declare-const m Int)
(declare-const n Int)
(assert (>= m n 10))
(assert (<= (exp 2 m) (* n n n)))
(check-sat)
