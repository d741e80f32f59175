; Written by expsmt-bench generate from:
; third-order: x(n) = 6*x(n-1) - 11*x(n-2) + 6*x(n-3) ; a + b*2^n + c*3^n ; right
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(assert (>= n 3))
(assert (distinct
  (+ a (* b (exp 2 n)) (* c (exp 3 n)))
  (+ (* 6 (+ a (* b (exp 2 (- n 1))) (* c (exp 3 (- n 1))))) (* (- 11) (+ a (* b (exp 2 (- n 2))) (* c (exp 3 (- n 2))))) (* 6 (+ a (* b (exp 2 (- n 3))) (* c (exp 3 (- n 3))))))))
(check-sat)
