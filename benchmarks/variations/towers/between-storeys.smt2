; No tower lies between 2^16 and 2^32.
(set-logic ALL)
(set-info :status unsat)
(declare-const n Int)
(assert (< 65536 (exp 2 (exp 2 n)) 4294967296))
(check-sat)
