; Written by expsmt-bench generate from:
; geometric: x(n) = a*x(n-1) ; x(0)*a^n ; a > 1 ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const a Int)
(declare-const x.0 Int)
(assert (>= n 1))
(assert (> a 1))
(assert (distinct (* x.0 (exp a n)) (* a x.0 (exp a (- n 1)))))
(check-sat)
