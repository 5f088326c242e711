(define (show . items) (write items) (newline))
(define (fails? thunk) (guard (error (#t #t)) (thunk) #f))

(define-record-type point (make-point x y) point? (x x set-x!) (y y))
(define-record-type wide (make-wide a b c d e) wide? (a a) (b b) (c c) (d d) (e e set-e!))
(define-record-type turned (make-turned right left) turned? (left left) (right right))

(let ((p (make-point 1 2)) (w (make-wide 1 2 3 4 5)))
  (set-x! p 10)
  (set-e! w 50)
  (show (x p) (y p) (a w) (d w) (e w) (left (make-turned 'r 'l)))
  (show (point? p) (point? w) (wide? w) (wide? 5) (map x (list p p)))
  (show (fails? (lambda () (x w))) (fails? (lambda () (set-e! p 0)))
        (fails? (lambda () (apply make-point '(1))))))

; Each call makes a type of its own.
(define (new-type)
  (define-record-type box (make-box value) box? (value unbox))
  (list make-box box? unbox))
(let* ((one (new-type)) (two (new-type)) (box ((car one) 'v)))
  (show ((cadr one) box) ((cadr two) box) ((caddr one) box) (fails? (lambda () ((caddr two) box)))))
