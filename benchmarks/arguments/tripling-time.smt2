; n = 1098613, where the powers are too large to compute.
(set-info :status sat)
(declare-const n Int)
(assert (> n 0))
(assert (> (** 1000001 n) (* 3 (** 1000000 n))))
(assert (<= (** 1000001 (- n 1)) (* 3 (** 1000000 (- n 1)))))
(check-sat)
