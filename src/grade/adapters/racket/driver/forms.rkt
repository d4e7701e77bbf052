#lang racket/base

;; What can be told about a module's top-level forms without expanding them.

(require racket/list)

(provide head
         named?
         symbols-in
         defined-name
         assigned-names
         defined-value
         computed-part)

;; The symbol that a form begins with, or #f.
(define (head form)
  (define parts (syntax->list form))
  (and (pair? parts) (identifier? (first parts)) (syntax-e (first parts))))

(define (named? pattern name)
  (and (symbol? name) (regexp-match? pattern (symbol->string name))))

(define (symbols-in form)
  (filter symbol? (flatten (syntax->datum form))))

;; The name of the variable, function or datatype that a form defines, or #f.
(define (defined-name form)
  (and (memq (head form) '(define define-datatype))
       (let ([target (flatten (rest (syntax->datum form)))])
         (and (pair? target) (symbol? (first target)) (first target)))))

(define (assigned-names form)
  (define symbols (symbols-in form))
  (for/list ([before (in-list (cons #f symbols))] [name (in-list symbols)] #:when (eq? before 'set!))
    name))

;; The `value` of `(define name value)`, or #f.
(define (defined-value form)
  (syntax-case form ()
    [(_ name value) (and (eq? (head form) 'define) (identifier? #'name)) #'value]
    [_ #f]))

;; The right-hand side of a definition, if evaluating it can run the student's own code, or
;; gives the value of a definition that does.
(define (computed-part form)
  (define value (defined-value form))
  (and value
       (or (identifier? value) (syntax->list value))
       (not (memq (head value) '(lambda λ case-lambda quote sllgen:make-string-parser)))
       value))
