; halve(x, n) = x div 2^n.
(set-info :status unsat)
(define-fun-rec halve ((x Int) (n Int)) Int
  (ite (<= n 0) x (halve (div x 2) (- n 1))))
(declare-const x Int) (declare-const n Int)
(assert (and (>= n 0) (<= 0 x) (< x (** 2 n)) (distinct (halve x n) 0)))
(check-sat)
