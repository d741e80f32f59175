; 2^(2^(2^n)) is 2 modulo 7 for n >= 1.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (>= n 1))
(assert (distinct (mod (** 2 (** 2 (** 2 n))) 7) 2))
(check-sat)
