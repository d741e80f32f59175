; Written by expsmt-bench generate from:
; doubling-work: x(n) = 2*x(n-1) + 2^n ; (x(0) + n) * 2^n ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (* (+ x.0 n) (exp 2 n))
  (+ (* 2 (+ x.0 n (- 1)) (exp 2 (- n 1))) (exp 2 n))))
(check-sat)
