; Written by expsmt-bench generate from:
; two-bases: x(n) = 3*x(n-1) + 2^n ; (x(0) + 2)*3^n - 2^(n+1) ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (distinct
  (+ (* (+ x.0 2) (exp 3 n)) (- (exp 2 (+ n 1))))
  (+ (* 3 (+ (* (+ x.0 2) (exp 3 (- n 1))) (- (exp 2 n)))) (exp 2 n))))
(check-sat)
