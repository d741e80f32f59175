; U may have one element, and then so has D. Z3 5.5 takes D to be infinite, and answers unsat.
(set-info :status sat)
(declare-sort U 0)
(declare-datatype D ((wrap (content U))))
(declare-const u U)
(assert (= (store ((as const (Array D Int)) 0) (wrap u) 1) ((as const (Array D Int)) 1)))
(check-sat)
