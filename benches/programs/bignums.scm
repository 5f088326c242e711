; Digits of pi by Machin's formula, in large integers.
(define (arctan-of-inverse x unit)
  (let next ((power (quotient unit x)) (n 1) (sum 0))
    (if (zero? power)
        sum
        (next (quotient power (- (* x x))) (+ n 2) (+ sum (quotient power n))))))

(define (pi digits)
  (let ((unit (expt 10 digits)))
    (- (* 16 (arctan-of-inverse 5 unit)) (* 4 (arctan-of-inverse 239 unit)))))

(write (do ((digits 50 (+ digits 5)) (sum 0 (+ sum (modulo (pi digits) 1000)))) ((> digits 2500) sum)))
