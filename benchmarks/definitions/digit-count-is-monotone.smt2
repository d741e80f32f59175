; 10^(digits(n) - 1) <= n < 10^digits(n) for n > 0.
(set-info :status unsat)
(define-fun-rec digits ((n Int)) Int
  (ite (< n 10) 1 (+ 1 (digits (div n 10)))))
(declare-const m Int) (declare-const n Int)
(assert (and (< 0 m n) (> (digits m) (digits n))))
(check-sat)
