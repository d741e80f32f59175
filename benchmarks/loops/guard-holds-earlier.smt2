; If x < b holds before the last step of x *= 5, the result is below 5 b.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(declare-const b Int)
(assert (>= n 1))
(assert (< (exp 5 (- n 1)) b))
(assert (>= (exp 5 n) (* 5 b)))
(check-sat)
