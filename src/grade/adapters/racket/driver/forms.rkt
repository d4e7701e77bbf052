#lang racket/base

;; What can be told about a module's top-level forms without expanding them.

(require racket/contract/base
         racket/list
         racket/match)

(provide (contract-out [head (-> syntax? (or/c symbol? #f))]
                       [named? (-> regexp? any/c boolean?)]
                       [symbols-in (-> syntax? (listof symbol?))]
                       [parts-of (-> syntax? (listof syntax?))]
                       [defined-name (-> syntax? (or/c symbol? #f))]
                       [parameters-of (-> syntax? (or/c (listof symbol?) #f))]
                       [computed-part (-> syntax? (or/c syntax? #f))]))

;; The symbol that a form begins with, or #f.
(define (head form)
  (define parts (syntax->list form))
  (and (pair? parts) (identifier? (first parts)) (syntax-e (first parts))))

(define (named? pattern name)
  (and (symbol? name) (regexp-match? pattern (symbol->string name))))

(define (symbols-in form)
  (filter symbol? (flatten (syntax->datum form))))

;; The form and all the lists inside it.
(define (parts-of form)
  (define parts (syntax->list form))
  (if parts (cons form (append-map parts-of parts)) '()))

(define (defined-name form)
  (and (eq? (head form) 'define)
       (let ([target (flatten (rest (syntax->datum form)))])
         (and (pair? target) (symbol? (first target)) (first target)))))

;; The names of the required parameters, if the form defines a function.
(define (parameters-of form)
  (match (syntax->datum form)
    [(or (list* 'define (list (? symbol?) parameters ...) _)
         (list 'define _ (list* (or 'lambda 'λ) (list parameters ...) _)))
     (filter symbol? parameters)]
    [_ #f]))

;; The right-hand side of a definition, if evaluating it can run the student's own code.
(define (computed-part form)
  (syntax-case form ()
    [(_ name value)
     (and (eq? (head form) 'define)
          (identifier? #'name)
          (syntax->list #'value)
          (not (memq (head #'value) '(lambda λ case-lambda quote sllgen:make-string-parser))))
     #'value]
    [_ #f]))
