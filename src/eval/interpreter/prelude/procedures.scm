;; Higher-order procedures. Because they are written in Scheme, call/cc needs no special support.

(define (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))

;; The results are collected in reverse, without mutation, so that a continuation may return twice.
(define (map f first . others)
  (if (null? others)
      (let loop ((rest first) (results '()))
        (cond ((pair? rest) (loop (cdr rest) (cons (f (car rest)) results)))
              ((null? rest) (reverse results))
              (else (error "map: expected a list, found" first))))
      (let loop ((a first) (b (car others)) (more (cdr others)) (results '()))
        (cond ((and (null? more) (pair? a) (pair? b))
               (loop (cdr a) (cdr b) more (cons (f (car a) (car b)) results)))
              (else (let ((cars (%cars (cons a (cons b more)))))
                      (if cars
                          (loop (cdr a) (cdr b) (%cdrs more) (cons (apply f cars) results))
                          (reverse results))))))))

(define (for-each f first . others)
  (if (null? others)
      (let loop ((rest first))
        (cond ((pair? rest) (f (car rest)) (loop (cdr rest)))
              ((not (null? rest)) (error "for-each: expected a list, found" first))))
      (let loop ((lists (cons first others)))
        (let ((cars (%cars lists)))
          (when cars
            (apply f cars)
            (loop (%cdrs lists)))))))

(define (vector-map f first . others)
  (list->vector (apply map f (map vector->list (cons first others)))))

(define (vector-for-each f first . others)
  (apply for-each f (map vector->list (cons first others))))

(define (string-map f first . others)
  (list->string (apply map f (map string->list (cons first others)))))

(define (string-for-each f first . others)
  (apply for-each f (map string->list (cons first others))))

;; The first tail whose car passes a test. `fail` is called on a list that is not proper.
(define (%search items found? fail)
  (let loop ((rest items) (slow items) (moves? #f))
    (cond ((null? rest) #f)
          ((not (pair? rest)) (fail))
          ((found? (car rest)) rest)
          ((eq? (cdr rest) slow) (fail))
          (else (loop (cdr rest) (if moves? (cdr slow) slow) (not moves?))))))

(define (member item items . same?)
  (if (null? same?)
      (%member item items)
      (%search items (lambda (x) ((car same?) item x)) (lambda () (%member %search items)))))

(define (assoc key entries . same?)
  (if (null? same?)
      (%assoc key entries)
      (let ((found (%search entries
                            (lambda (entry) ((car same?) key (car entry)))
                            (lambda () (%assoc %search entries)))))
        (and found (car found)))))

(define %loading (make-parameter '()))

(define (load path . environment)
  (let ((names (if (null? environment) (interaction-environment) (car environment)))
        (forms (apply %read-file path (%loading))))
    (parameterize ((%loading (cons path (%loading))))
      (for-each (lambda (form) (%eval-first form names)) forms))))

(define (environment . sets)
  (let ((names (%environment)))
    (eval (cons (%import) sets) names)
    names))

(define (scheme-report-environment . version) (environment '(scheme r5rs)))

(define (null-environment . version)
  (environment '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if
                      lambda let let* let-syntax letrec letrec-syntax or quasiquote quote set!
                      syntax-rules unquote unquote-splicing)))

(define (call-with-port port f)
  (let ((result (f port)))
    (close-port port)
    result))

(define (call-with-input-file path f) (call-with-port (open-input-file path) f))

(define (call-with-output-file path f) (call-with-port (open-output-file path) f))

(define (with-input-from-file path thunk)
  (call-with-input-file path (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

(define (with-output-to-file path thunk)
  (call-with-output-file path (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

(define (read-bytevector! bytes . rest)
  (let* ((port (if (pair? rest) (car rest) (current-input-port)))
         (bounds (if (pair? rest) (cdr rest) '()))
         (found (read-bytevector (bytevector-length (apply bytevector-copy bytes bounds)) port)))
    (cond ((eof-object? found) found)
          (else (bytevector-copy! bytes (if (pair? bounds) (car bounds) 0) found)
                (bytevector-length found)))))
