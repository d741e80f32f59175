; Written by expsmt-bench generate from:
; lost-sign: x(n) = x(n-1) + 2*x(n-2) ; (2^n - 1)/3 ; wrong
; The solution fails at n = 2.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 2))
(assert (distinct (- (exp 2 n) 1) (+ (exp 2 (- n 1)) (* 2 (- (exp 2 (- n 2)) 1)) (- 1))))
(check-sat)
