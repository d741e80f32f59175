; Written by expsmt-bench generate from:
; geometric-sum: x(n) = a*x(n-1) + b ; x(0)*a^n + b*(a^n - 1)/(a - 1) ; a > 1 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const a Int)
(declare-const b Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (> a 1))
(assert (distinct (- a 1) 0))
(assert (distinct
  (+ (* (- a 1) x.0 (exp a n)) (* b (- (exp a n) 1)))
  (+ (* a (+ (* (- a 1) x.0 (exp a (- n 1))) (* b (- (exp a (- n 1)) 1)))) (* (- a 1) b))))
(check-sat)
