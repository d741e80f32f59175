; b^log(b, n) <= n for n > 0.
(set-info :status unsat)
(define-fun-rec ilog ((b Int) (n Int)) Int
  (ite (or (< b 2) (< n b)) 0 (+ 1 (ilog b (div n b)))))
(declare-const b Int) (declare-const n Int)
(assert (and (> b 1) (> n 0) (> (** b (ilog b n)) n)))
(check-sat)
