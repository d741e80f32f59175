; Even powers of -3 are large.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (> n 3))
(assert (= (mod n 2) 0))
(assert (< (exp (- 3) n) (* 5 n n)))
(check-sat)
