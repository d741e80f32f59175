; n = 2^60 + 12345. The modulus is 2^61 - 1, and its group has small primes only.
(set-info :status sat)
(declare-const n Int)
(assert (>= n 0))
(assert (= (mod (* 1 (** 37 n)) 2305843009213693951) 445295192912779022))
(check-sat)
