; 11^n outgrows n^2 * 10^n from n = 100 on.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 100))
(assert (not (> (exp 11 n) (* n n (exp 10 n)))))
(check-sat)
