; 3^m beats 50 * 2^n once m >= n >= 10.
(set-logic ALL)
(set-info :status unsat)
(declare-const m Int)
(declare-const n Int)
(assert (>= m n 10))
(assert (<= (exp 3 m) (* 50 (exp 2 n))))
(check-sat)
