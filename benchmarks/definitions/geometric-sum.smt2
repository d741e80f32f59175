; (b - 1) * sum(b, n) = b^n - 1.
(set-info :status unsat)
(define-fun-rec sum ((b Int) (n Int)) Int
  (ite (<= n 0) 0 (+ 1 (* b (sum b (- n 1))))))
(declare-const b Int) (declare-const n Int)
(assert (and (> b 1) (>= n 0) (distinct (* (- b 1) (sum b n)) (- (** b n) 1))))
(check-sat)
