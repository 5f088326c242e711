;; The procedures that call other procedures. Written in Scheme, they work with call/cc as they are.

(define (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))

;; The results are gathered in reverse, not patched, so that a continuation may return twice.
(define (map f first . others)
  (if (null? others)
      (let loop ((rest first) (results '()))
        (cond ((pair? rest) (loop (cdr rest) (cons (f (car rest)) results)))
              ((null? rest) (reverse results))
              (else (error "map: expected a list, found" first))))
      (let loop ((lists (cons first others)) (results '()))
        (let ((cars (%cars lists)))
          (if cars
              (loop (%cdrs lists) (cons (apply f cars) results))
              (reverse results))))))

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

(define (member item items . same?)
  (if (null? same?)
      (%member item items)
      (let loop ((rest items))
        (cond ((null? rest) #f)
              (((car same?) item (car rest)) rest)
              (else (loop (cdr rest)))))))

(define (assoc key entries . same?)
  (if (null? same?)
      (%assoc key entries)
      (let ((found (member key entries (lambda (key entry) ((car same?) key (car entry))))))
        (and found (car found)))))

(define (load path . environment)
  (for-each %eval-first (%read-file path)))
