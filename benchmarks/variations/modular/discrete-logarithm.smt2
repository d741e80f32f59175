; A discrete logarithm modulo 4999.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 0))
(assert (= (mod (** 3 n) 4999) 4073))
(check-sat)
