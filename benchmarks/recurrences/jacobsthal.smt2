; Written by expsmt-bench generate from:
; jacobsthal: x(n) = x(n-1) + 2*x(n-2) ; (2^n - (-1)^n)/3 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 2))
(assert (distinct
  (+ (exp 2 n) (- (exp (- 1) n)))
  (+ (exp 2 (- n 1)) (- (exp (- 1) (- n 1))) (* 2 (+ (exp 2 (- n 2)) (- (exp (- 1) (- n 2))))))))
(check-sat)
