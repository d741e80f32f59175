; Written by expsmt-bench generate from:
; repunit: x(n) = 10*x(n-1) + 1 ; x(0)*10^n + (10^n - 1)/9 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (+ (* 9 x.0 (exp 10 n)) (exp 10 n) (- 1))
  (+ (* 10 (+ (* 9 x.0 (exp 10 (- n 1))) (exp 10 (- n 1)) (- 1))) 9)))
(check-sat)
