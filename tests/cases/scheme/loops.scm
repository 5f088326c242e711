(define (show . items) (write items) (newline))

; A loop's arguments all see the old values of its variables.
(show (let loop ((a 0) (b 1) (n 10)) (if (= n 0) (list a b) (loop b (+ a b) (- n 1)))))
(show (let loop ((a 'x) (b 'y) (c 'z) (n 4)) (if (= n 0) (list a b c) (loop b c a (- n 1)))))
(show (let loop ((rest '(1 2 3)) (done '()))
        (if (null? rest) done (loop (cdr rest) (cons (car rest) done)))))
(show (let loop ((n 3) (x 2)) (if (= n 0) x (loop (- n 1) (- (* x x) x -1)))))
(show (let loop ((n 3) (x 2)) (if (= n 0) x (loop (- n 1) (* (+ x 1) x)))))
(show (let loop ((i 0) (thunks '()))
        (if (= i 3)
            (map (lambda (thunk) (thunk)) thunks)
            (loop (+ i 1) (cons (lambda () i) thunks)))))
(show (let loop ((i 0) (sum 0))
        (set! i (+ i 1))
        (if (> i 6) sum (loop (+ i 1) (+ sum i)))))

; Integers at the edge of a word.
(let ((most (- (expt 2 48) 1)) (least (- (expt 2 48))))
  (show (+ most 1) (- least 1) (- 0 least) (* least -1) (* 16777216 16777216) (< least -1 most)))
(show (< +nan.0 1) (>= +nan.0 1) (- 0.0) (+ 0.5 1) (* 1e308 10))
