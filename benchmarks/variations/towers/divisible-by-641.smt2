; 641 divides a Fermat number.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (>= n 0))
(assert (= (mod (+ (exp 2 (exp 2 n)) 1) 641) 0))
(check-sat)
