; level(n) = 2^(n - 1) >= n.
(set-info :status unsat)
(define-fun-rec level ((n Int)) Int
  (ite (<= n 1) 1 (* 2 (level (- n 1)))))
(declare-const n Int)
(assert (< (level n) n))
(check-sat)
