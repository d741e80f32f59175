; n^n has a given value.
(set-logic ALL)
(set-info :status sat)
(declare-const n Int)
(assert (> n 0))
(assert (= (exp n n) 20880467999847912034355032910567))
(check-sat)
