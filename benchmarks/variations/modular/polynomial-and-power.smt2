; 64 divides 3^(2n+2) - 8n - 9.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 0))
(assert (not (= (mod (- (** 3 (+ (* 2 n) 2)) (* 8 n) 9) 64) 0)))
(check-sat)
