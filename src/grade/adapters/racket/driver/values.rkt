#lang racket/base

;; Turns any value into a datum that the grader can read. What it means is decided there.

(provide value->datum
         write-datum)

(define MOST-PARTS 20000)
(define MOST-DEPTH 400)

;; A number, boolean, string, symbol or character stays as it is. Anything else becomes a list that
;; begins with its kind. A value that holds itself, or is too large, is cut short.
(define (value->datum value opaque)
  (define room MOST-PARTS)
  (define open (make-hasheq))
  (define (convert value depth)
    (set! room (sub1 room))
    (cond
      [(or (number? value) (boolean? value) (string? value) (symbol? value) (char? value)) value]
      [(void? value) '(void)]
      [(or (negative? room) (> depth MOST-DEPTH) (hash-ref open value #f)) '(cut)]
      [else
       (hash-set! open value #t)
       (begin0 (compound value (lambda (part) (convert part (add1 depth))))
               (hash-remove! open value))]))
  (define (chain value part)
    (let collect ([rest value] [items '()])
      (cond
        [(null? rest) (cons 'list (reverse items))]
        [(negative? room) '(cut)]
        [(pair? rest) (collect (cdr rest) (cons (part (car rest)) items))]
        [(mpair? rest) (collect (mcdr rest) (cons (part (mcar rest)) items))]
        [else (cons 'dotted (reverse (cons (part rest) items)))])))
  (define (compound value part)
    (cond
      [(or (null? value) (pair? value) (mpair? value)) (chain value part)]
      [(vector? value) (chain (vector->list value) part)]
      [(procedure? value) '(procedure)]
      [(box? value) '(box)]
      [(hash? value)
       (cons 'hash (hash-map value (lambda (key item) (list 'list (part key) (part item)))))]
      [else
       (define parts (vector->list (struct->vector value)))
       (define name (string->symbol (substring (symbol->string (car parts)) 7)))
       (if (and (struct? value) (not (memq name opaque)))
           (list* 'struct name (map part (cdr parts)))
           (list 'opaque name))]))
  (convert value 0))

;; Like `write`, on one line, and with `_` for what is neither a list nor a plain constant.
(define (write-datum datum port)
  (cond
    [(pair? datum)
     (write-string "(" port)
     (let items ([rest datum])
       (write-datum (car rest) port)
       (unless (null? (cdr rest))
         (write-string " " port)
         (items (if (pair? (cdr rest)) (cdr rest) (list DOT (cdr rest))))))
     (write-string ")" port)]
    [(eq? datum DOT) (write-string "." port)]
    [(symbol? datum) (write-string (hash-ref! spellings datum (lambda () (spelling datum))) port)]
    [(char? datum) (fprintf port "#\\U~x" (char->integer datum))]
    [(or (null? datum) (number? datum) (boolean? datum) (string? datum) (keyword? datum))
     (write datum port)]
    [else (write-string "_" port)]))

(define DOT (gensym))
(define spellings (make-weak-hasheq))

(define (spelling symbol)
  (regexp-replace* #rx"[\r\n]" (format "~s" symbol) " "))
