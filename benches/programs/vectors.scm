; The sieve of Eratosthenes.
(define (count-primes limit)
  (let ((composite (make-vector limit #f)))
    (let next ((n 2) (count 0))
      (cond ((= n limit) count)
            ((vector-ref composite n) (next (+ n 1) count))
            (else (do ((multiple (* n n) (+ multiple n))) ((>= multiple limit))
                    (vector-set! composite multiple #t))
                  (next (+ n 1) (+ count 1)))))))

(write (do ((i 0 (+ i 1)) (total 0 (+ total (count-primes 100000)))) ((= i 60) total)))
