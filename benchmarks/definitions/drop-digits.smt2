; drop(x, b, n) = x div b^n.
(set-info :status unsat)
(define-fun-rec drop ((x Int) (b Int) (n Int)) Int
  (ite (<= n 0) x (drop (div x b) b (- n 1))))
(declare-const x Int) (declare-const b Int) (declare-const n Int)
(assert (and (>= n 0) (> b 1) (>= x 0) (> (* (drop x b n) (** b n)) x)))
(check-sat)
