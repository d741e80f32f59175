; while (i < 0) { x *= 2; i++ } runs |i| times, and takes x = 1 to 32.
; Witness: i = -5.
(set-logic ALL)
(set-info :status sat)
(declare-const i Int)
(assert (< i 0))
(assert (= (exp 2 i) 32))
(check-sat)
