; 2^n passes n^10 only after n = 58.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 58))
(assert (<= (** 2 n) (** n 10)))
(check-sat)
