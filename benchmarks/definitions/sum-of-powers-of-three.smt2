; 2 * sum(n) = 3^(n + 1) - 1.
(set-info :status unsat)
(define-fun-rec sum ((n Int)) Int
  (ite (<= n 0) 1 (+ (** 3 n) (sum (- n 1)))))
(declare-const n Int)
(assert (and (>= n 0) (>= (sum n) (** 3 (+ n 1)))))
(check-sat)
