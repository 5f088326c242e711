(import (scheme base) (scheme case-lambda) (scheme lazy) (scheme write))
(define (show . items) (write items) (newline))

(show (let ((a 'outer)) (let-values (((a b) (values 1 2)) ((c . rest) (values a 4 5)) (all (values))) (list a b c rest all))))
(show (let*-values (((a b) (floor/ 7 2)) ((c) (values (+ a b)))) c))
(define-values (x y . others) (values 1 2 3))
(show x y others (let ((list vector)) (define-values (p q) (values y x)) (list p q)))

(define area (case-lambda (() 0) ((r) (* 3 r r)) ((w h) (* w h)) ((first . rest) rest)))
(show (area) (area 2) (area 2 5) (area 1 2 3))

(define count 0)
(define once (delay (begin (set! count (+ count 1)) count)))
(let* ((first (force once)) (second (force once)))
  (show first second (promise? once) (promise? 1) (force (make-promise 5)) (promise? (force (delay once)))))

(define (from n) (delay (cons n (from (+ n 1)))))
(define (drop stream n) (delay-force (if (= n 0) stream (drop (cdr (force stream)) (- n 1)))))
(show (car (force (drop (from 0) 100))))
